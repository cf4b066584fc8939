import { beforeAll, describe, expect, it } from 'vitest';
import { SUCCESS } from '../support/commands.js';
import { project } from './project.js';

const DECLARATIONS = `
import type { Relation } from 'typeorm';
import { Role as Renamed, Part } from './barrel.js';
import Default from './default.js';
import { Part as OtherPart } from './other.js';
import { Shop } from './shop.js';
const enum Level { Low = 1, High }
enum Hidden { A = 'a', B = 'b' }
interface Tree { name: string; children?: Tree[] }
type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
type Brand<T, Name> = T & { readonly __brand: Name };
interface Moment { format(): string; readonly day: number }
type Grows<T> = { next: Grows<[T]> };
class Unexported { a = 1 }
interface Dropped { url: Map<string, Date> }
export class Page<T> { items!: T[] }
export class Cursor<T> { items!: T[]; next() {} }
export class Active { name!: string; hash!: string; save() {} }
`;

/** A field's declaration, and the type that `explain` shows for it. */
// prettier-ignore
const TYPES: [declaration: string, shown: string][] = [
  ['!: string | null', 'string'],
  ['?: number', 'number'],
  [' = 5n', 'bigint'],
  [' = false', 'boolean'],
  ['!: Date | undefined', 'Date'],
  ['!: Brand<string, "Email">', 'string'],
  ['!: `id-${number}`', 'string'],
  ['!: Renamed', 'enum { User, Admin }'],
  ['!: Renamed.Admin', 'enum { Admin }'],
  ['!: Level | null', 'enum { Low, High }'],
  ['!: Hidden[]', 'enum { A, B }[]'],
  ['!: "live" | "draft"', 'enum { draft, live }'],
  ['!: number | "auto"', 'enum { auto } | number'],
  ['!: number | string', 'string | number'],
  ['!: string | string[]', 'string[] | string'],
  ['!: readonly Part[]', 'Part[]'],
  ['!: OtherPart', 'Part'],
  ['!: Default', 'Anonymous'],
  ['!: Shop.Shelf', 'Shelf'],
  ['!: (Part | Default)[]', '(Anonymous | Part)[]'],
  ['!: Relation<Part> | null', 'Part'],
  ['!: Promise<Part[]>', 'Part[]'],
  ['!: ReadonlySet<number>', 'Set<number>'],
  ['!: Map<number, Part>', 'Map<number, Part>'],
  ['!: Record<string, Part>', 'Record<string, Part>'],
  ['!: [number, number]', 'number[]'],
  ['!: Tree', 'Tree'],
  ['!: { city: string; zip?: number }', '{ city, zip }'],
  ['!: Pick<Part, "name">', '{ name }'],
  ['!: Part & { extra: number }', '{ extra, name }'],
  ['!: Json', 'JSON'],
  ['!: object', 'JSON'],
  ['!: Record<string, unknown>[]', 'JSON[]'],
  ['!: Record<string, string>', 'Record<string, string>'],
  ['!: Moment', 'a value object'],
  ['!: Buffer', 'Buffer'],
  ['!: any', 'unknown'],
  ['!: unknown[]', 'unknown[]'],
  ['!: Page<string>', 'Page'],
  ['!: Cursor<Part>', 'unknown'],
  ['!: Omit<Active, "hash">', '{ name }'],
  ['!: true', 'boolean'],
  ['!: Unexported', 'unknown'],
  ['!: Record<string, Unexported>', 'Record<string, unknown>'],
  ['!: { id: number; [key: string]: unknown }', 'unknown'],
  ['!: symbol', 'unknown'],
  ['!: Dropped | Unexported', 'unknown'],
  ['!: Grows<1>', '{ next }'],
];

const HOSTILE = ["'); throw 1; //", '*/ `${x}` \\', 'a\nb\u2028', 'constructor2', 'é', '0'];

const FILES = {
  'src/part.ts': 'export class Part { name!: string }\nexport enum Role { User, Admin }',
  'src/barrel.ts': "export * from './part.js';",
  'src/other.ts': 'export class Part { weight!: number }',
  'src/default.ts': 'export default class Anonymous { size!: number }',
  'src/shop.ts': 'export namespace Shop { export class Shelf { row!: number } }',
  'src/all.ts': `${DECLARATIONS}\nexport class All {\n${TYPES.map(([type], index) => `f${index}${type};`).join('\n')}\n}`,
  'src/derived.ts': `
    import { OmitType, PartialType } from '@nestjs/mapped-types';
    import { NotMapped } from 'nestjs-jmapper/core';
    import { EventEmitter } from 'node:events';
    export abstract class Base<Id> { id!: Id; protected version = 1; }
    type Constructor = abstract new (...args: any[]) => object;
    const Stamped = <T extends Constructor>(base: T) => { abstract class Stamps extends base { createdAt!: Date } return Stamps; };
    export class Account extends Stamped(Base<bigint>) {
      #secret = 1;
      onChange?: () => void;
      constructor(readonly email: string, private hash: string) { super(); }
      get domain() { return this.email + this.hash + this.#secret; }
      static count = 0;
    }
    export class Create { @NotMapped() isAdmin?: boolean; name!: string; age!: number; password!: string }
    export class Update extends PartialType(OmitType(Create, ['password'] as const)) {}
    export const Alias = PartialType(Create);
    export class Busy extends EventEmitter { load!: number }
    export class Votes { 1!: number }
    export class String { ${HOSTILE.map((name) => `${JSON.stringify(name)}!: ${JSON.stringify(name)};`).join(' ')} }`,
  'src/main.ts': `
    import './jmapper.types.js';
    import { createMapper } from 'nestjs-jmapper/core';
    import { All } from './all.js';
    import * as derived from './derived.js';
    const CLASSES = [All, derived.Account, derived.Update, derived.Alias, derived.Busy, derived.String, derived.Votes];
    const warnings: string[] = [];
    const mapper = createMapper({
      classes: CLASSES,
      profiles: [(api) => CLASSES.forEach((it: any) => api.mapping(Object, it))],
      onWarning: ({ message }) => warnings.push(message),
    });
    class Local {}
    void (() => mapper.map({}, Local));
    const typesOf = (type: any) => Object.fromEntries(mapper.explain(Object, type).fields.map((it) => [it.destination, it.type]));
    console.log(JSON.stringify({ types: CLASSES.map(typesOf), warnings }));`,
};

describe('jmapper types', () => {
  let app: ReturnType<typeof project>;
  let printed: string;
  let compiled: unknown;
  let seen: { types: Record<string, string>[]; warnings: string[] };
  beforeAll(() => {
    app = project('types', FILES);
    printed = app.jmapper('types').output;
    compiled = app.compile();
    seen = app.run();
  });

  it('writes a file that passes strict tsc, and leaves nothing to warn of', () => {
    expect([compiled, seen.warnings]).toEqual([SUCCESS, []]);
  });

  it.each(TYPES.map(([declaration, shown], index) => [declaration, shown, index] as const))(
    'reads field%s as %s',
    (_, shown, index) => {
      expect(seen.types[0]![`f${index}`]).toBe(shown);
    },
  );

  it('gives inherited, generic, mixed-in, private and constructor fields, a base class first', () => {
    expect(Object.entries(seen.types[1]!).sort()).toEqual([
      ['createdAt', 'Date'],
      ['email', 'string'],
      ['hash', 'string'],
      ['id', 'bigint'],
      ['version', 'number'],
    ]);
    expect(app.read()).toMatch(/id: BigInt,[^}]*email: String/);
  });

  it("gives the fields of mapped types, and none of a library's base", () => {
    expect(seen.types.slice(2, 4)).toEqual([
      { name: 'string', age: 'number' },
      { name: 'string', age: 'number', password: 'string' },
    ]);
    expect(app.read()).toMatch(/Busy, \(\) => \(\{\n +load: Number,\n +\}\)/);
  });

  it('keeps names from the source as data', () => {
    expect(seen.types[5]).toEqual(
      Object.fromEntries(HOSTILE.map((name) => [name, `enum { ${name} }`])),
    );
  });

  it('lists what it skipped, and what stays unknown', () => {
    for (const note of [
      'Skipped Local in src/main.ts',
      'Skipped Unexported in src/all.ts: it is not exported',
      'Page.items stays unknown: its type is T, and it is generic',
      'both fields and free keys',
      'nested too deeply',
    ])
      expect(printed).toContain(note);
  });

  it('writes the same file whatever else the app has met first', () => {
    app.write(
      'src/a.ts',
      "import { createMapper } from 'nestjs-jmapper/core';\nexport const first: ['draft', 'age', 'live'] = ['draft', 'age', 'live'];\ncreateMapper().map(first, 'name');",
    );
    expect(app.jmapper('types', '--check')).toEqual({
      status: 0,
      output: 'src/jmapper.types.ts is up to date.\n',
    });
  });
});
