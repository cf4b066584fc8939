import type ts from 'typescript';
import { Exports } from './exports.js';
import { Imports } from './imports.js';
import { membersOf } from './members.js';
import {
  compareText,
  fileOf,
  isAppFile,
  nameOfSymbol,
  type Project,
  shownPath,
} from './project.js';
import { recordRows } from './rows.js';
import { type SpecContext, Specs } from './specs.js';
import { blockObject, identifiersIn, quoted } from './text.js';
import { findUses } from './uses.js';

export const FIRST_LINE =
  '// Written by `npx jmapper types`. Do not edit it: run that again when your types change.';

/** `eslint --fix` removes a directive that hides nothing, which would make the file stale. */
const NO_LINT = [
  '/* eslint-disable */',
  '/* eslint max-lines: [1, 1] -- so that the line above has a use */',
];

export interface Generated {
  readonly text: string;
  readonly classCount: number;
  /** What was skipped, or stays unknown. */
  readonly notes: readonly string[];
}

/** The text of the app's jmapper.types.ts. */
export function generate(project: Project): Generated {
  const uses = findUses(project);
  const covered = new Set([...uses.classes].sort((a, b) => compareText(placeOf(a), placeOf(b))));
  const notes = new Set<string>();
  const imports = new Imports(project);
  const context: SpecContext = {
    project,
    imports,
    exports: new Exports(project),
    cover: (symbol) => covered.add(symbol),
    note: (text) => notes.add(text),
  };
  const specs = new Specs(context);
  const rows = recordRows(uses.rows, specs, context);
  // The set grows while it is read, by the classes that fields hold.
  const records: [place: string, text: string][] = [];
  for (const symbol of covered) {
    const text = recordOfSymbol(symbol, specs, context);
    if (text) records.push([placeOf(symbol), text]);
  }
  records.sort(([a], [b]) => compareText(a, b));

  const recorded = [...records.map(([, text]) => text), ...rows];
  // A union with one unknown member drops the specs of the others, and with them their declarations.
  const used = new Set(recorded.flatMap(identifiersIn));
  for (const name of used)
    for (const inner of identifiersIn(specs.declarations.get(name) ?? '')) used.add(inner);
  const declarations = [...used].flatMap((name) => specs.declarations.get(name) ?? []);

  const statements = [...declarations.sort(compareText), ...recorded];
  const body = statements.join('\n\n').replace(/^(?=.)/gm, '  ');
  const ending =
    statements.length > 0 ? ['', '// prettier-ignore', '{', body, '}'] : ['export {};'];
  const text = [FIRST_LINE, ...NO_LINT, ...imports.lines(used), ...ending, ''].join('\n');
  return { text, classCount: records.length, notes: [...notes] };
}

function recordOfSymbol(symbol: ts.Symbol, specs: Specs, context: SpecContext): string | undefined {
  const { project, exports, imports, note } = context;
  const { typescript, checker } = project;
  const [name, file] = [nameOfSymbol(symbol), fileOf(symbol)];
  const instance =
    symbol.flags & typescript.SymbolFlags.Class
      ? checker.getDeclaredTypeOfSymbol(symbol)
      : checker.getTypeOfSymbol(symbol).getConstructSignatures()[0]?.getReturnType();
  if (!file || !instance) return undefined;
  const { fields, skipped, hasMethods, hasLibraryBase } = membersOf(instance, project, true);
  // A package's class with methods is a value or a service, and its fields are its own affair.
  if (!isAppFile(file, project) && (hasMethods || fields.length === 0)) return undefined;
  const found = exports.find(symbol);
  if (typeof found === 'string') {
    note(`Skipped ${name} in ${shownPath(file.fileName, project)}: ${found}.`);
    return undefined;
  }

  const type = `() => ${imports.value(found, name)}`;
  const listOf = (isHidden: boolean): string =>
    `() => (${blockObject(
      specs.fields(
        fields.filter((it) => it.isHidden === isHidden),
        name,
      ),
    )})`;
  if (found.kind === 'package') return `recordPackageClass(${type}, ${listOf(false)});`;
  const args = [type, listOf(false)];
  const more = [
    fields.some((it) => it.isHidden) ? `hidden: ${listOf(true)}` : [],
    hasLibraryBase || skipped.length > 0
      ? `skipped: [${skipped.toSorted(compareText).map(quoted).join(', ')}]`
      : [],
  ].flat();
  if (more.length > 0) args.push(`{ ${more.join(', ')} }`);
  return `recordClass(${args.join(', ')}) satisfies UpToDate;`;
}

function placeOf(symbol: ts.Symbol): string {
  return `${fileOf(symbol)?.fileName ?? ''} ${nameOfSymbol(symbol)}`;
}
