// Random classes, rules and values.
import { Expose } from 'class-transformer';
import fc from 'fast-check';
import { type JMapperAPI, mapOf, recordOf, setOf } from 'nestjs-jmapper/core';

export type Shape =
  | { kind: 'string' | 'number' | 'boolean' | 'bigint' | 'date' | 'enum' | 'json' | 'unknown' }
  | { kind: 'array' | 'set' | 'record' | 'map'; item: Shape }
  | Pair;

export interface Pair {
  kind: 'object';
  fields: FieldSpec[];
  Source: new () => any;
  Destination: new () => any;
}

export interface FieldSpec {
  name: string;
  from: string;
  shape: Shape;
  rule: 'name' | 'rename' | 'path' | 'function' | 'convert' | 'ignore';
  isConditional: boolean;
  hasDefault: boolean;
}

export const LEVELS = { Low: 1, High: 2 };
export const DEFAULT = '1';
export const UNDECLARED = 'undeclared secret';

const HOSTILE_NAMES = [
  'constructor',
  'toString',
  'hasOwnProperty',
  'then',
  'value',
  'source',
  'class',
  '0',
  'a b',
  '"]; throw 1; //',
  '${x}`',
  '\\',
  '\n}',
  '\u2028',
  '*/',
  'é',
];
const name = fc
  .oneof(fc.constantFrom(...HOSTILE_NAMES), fc.string({ minLength: 1, maxLength: 6 }))
  .filter((it) => !it.includes('.') && it !== '__proto__');

function namedClass(className: string) {
  return Object.defineProperty(class {}, 'name', { value: className });
}

const { pair } = fc.letrec<{ shape: Shape; pair: Pair }>((tie) => ({
  shape: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'shape' },
    {
      weight: 5,
      arbitrary: fc.record({
        kind: fc.constantFrom(
          'string',
          'number',
          'boolean',
          'bigint',
          'date',
          'enum',
          'json',
          'unknown',
        ),
      }),
    },
    {
      weight: 2,
      arbitrary: fc.record({
        kind: fc.constantFrom('array', 'set', 'record', 'map'),
        item: tie('shape').filter((it) => it.kind !== 'unknown'),
      }),
    },
    { weight: 2, arbitrary: tie('pair') },
  ),
  pair: fc
    .tuple(
      fc.uniqueArray(
        fc.record({
          name,
          shape: tie('shape'),
          rule: fc.constantFrom('name', 'name', 'rename', 'path', 'function', 'convert', 'ignore'),
          isConditional: fc.boolean(),
          hasDefault: fc.boolean(),
        }),
        { minLength: 1, maxLength: 4, selector: (it) => it.name },
      ),
      name,
    )
    .map(([fields, className]): Pair => ({
      kind: 'object',
      Source: namedClass(className),
      Destination: namedClass(className),
      fields: fields.map((field, index) => {
        const hasOptions = field.rule !== 'name' && field.rule !== 'ignore';
        const isScalar = ['string', 'number', 'boolean', 'bigint', 'enum'].includes(
          field.shape.kind,
        );
        const from = hasOptions ? `from ${index} ${field.name}` : field.name;
        return {
          ...field,
          from,
          isConditional: hasOptions && field.isConditional,
          hasDefault: hasOptions && isScalar && field.hasDefault,
        };
      }),
    })),
}));

const DATES = ['2024-02-29', '2024-02-29T10:00:00Z'];
const GOOD = {
  string: ['', 'text', 0, 1.5, false, 7n],
  number: [0, -1.5, '12', ' 1.50 ', '', true, 3n],
  boolean: [true, false, 'false', 'Yes', '0', 0, 2, ''],
  bigint: [0n, '12', 7, ''],
  date: [new Date(0), 0, ...DATES, ''],
  enum: [1, '2', 'High', ''],
  json: [0, 'a', [1, [null]], { a: { b: [] } }, JSON.parse('{"__proto__":{"polluted":true}}')],
  unknown: [0, 'a', false, new Date(0), ['a', null]],
};
const BAD = ['seven', NaN, {}, [{}], Symbol('s'), () => 1];

/** Mostly what fits a shape, and now and then null, absent or something that does not. */
function valueFor(shape: Shape): fc.Arbitrary<unknown> {
  return fc.oneof(
    { weight: 40, arbitrary: fittingValue(shape) },
    { weight: 8, arbitrary: fc.constantFrom(null, undefined) },
    { weight: 1, arbitrary: fc.constantFrom<unknown>(...BAD) },
  );
}

function fittingValue(shape: Shape): fc.Arbitrary<unknown> {
  if (shape.kind === 'object') return sourceFor(shape);
  if (!('item' in shape)) return fc.constantFrom<unknown>(...GOOD[shape.kind]);
  const items = fc.array(valueFor(shape.item), { maxLength: 3 });
  if (shape.kind === 'array' || shape.kind === 'set') return items;
  return items.map((values) =>
    Object.fromEntries(values.map((value, index) => [['a', '__proto__', 'b c'][index], value])),
  );
}

function sourceFor({ fields, Source }: Pair): fc.Arbitrary<object> {
  const values = fields.map(({ rule, shape }) =>
    rule === 'path'
      ? fc.oneof(
          fc.constantFrom(null, undefined),
          valueFor(shape).map((inner) => ({ inner })),
        )
      : valueFor(shape),
  );
  return fc.tuple(fc.boolean(), fc.boolean(), ...values).map(([isPlain, allowed, ...all]) =>
    // A function under an Object.prototype name reads as absent, and one under `then` makes a promise.
    Object.assign(
      isPlain ? {} : new Source(),
      { [UNDECLARED]: UNDECLARED, 'is allowed': allowed },
      Object.fromEntries(
        fields.map((field, index) => {
          const isMethodName = field.from in Object.prototype || field.from === 'then';
          return [
            field.from,
            isMethodName && typeof all[index] === 'function' ? undefined : all[index],
          ];
        }),
      ),
    ),
  );
}

/** A pair of classes with two sources: one to map, and one to make an existing destination from. */
export const scenario = pair.chain((top) =>
  fc.record({ top: fc.constant(top), source: sourceFor(top), earlier: sourceFor(top) }),
);

/** Declares a pair and all that it holds. With `isAsync`, every function returns a promise. */
export function declare(api: JMapperAPI, top: Pair, isAsync = false) {
  const answer = (value: unknown) => (isAsync ? Promise.resolve(value) : value);
  const typeOf = (shape: Shape): any => {
    if (shape.kind === 'object') return (declare(api, shape, isAsync), shape.Destination);
    if (!('item' in shape))
      return {
        string: String,
        number: Number,
        boolean: Boolean,
        bigint: BigInt,
        date: Date,
        enum: LEVELS,
        json: Object,
      }[shape.kind];
    return {
      array: (item) => [item],
      set: setOf,
      record: recordOf,
      map: (item) => mapOf(String, item),
    }[shape.kind](typeOf(shape.item));
  };
  for (const { name, from, shape } of top.fields) {
    // This declares a field and leaves its type unknown.
    Expose()(top.Source.prototype, from);
    if (shape.kind === 'unknown') Expose()(top.Destination.prototype, name);
    else api.types(top.Destination, { [name]: typeOf(shape) });
  }
  for (const source of [top.Source, Object]) {
    const mapping: any = api.mapping(source as any, top.Destination);
    for (const { name, from, rule, isConditional, hasDefault } of top.fields) {
      const options = {
        ...(isConditional && { when: (it) => answer(it['is allowed']) }),
        ...(hasDefault && { default: DEFAULT }),
      };
      if (rule === 'ignore') mapping.ignore(name);
      if (rule === 'rename') mapping.field(name, from, options);
      if (rule === 'path') mapping.field(name, `${from}.inner`, options);
      if (rule === 'function') mapping.field(name, (it) => answer(it[from]), options);
      if (rule === 'convert') mapping.field(name, from, { ...options, convert: answer });
    }
  }
}
