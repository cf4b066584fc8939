import { dirname, isAbsolute, relative } from 'node:path';
import type ts from 'typescript';
import { cached } from '../runtime/cached.js';
import type { Export } from './exports.js';
import { entriesOfCircles } from './load-order.js';
import { importsOf } from './module-imports.js';
import { appFiles, compareText, type Project } from './project.js';
import { Identifiers, keyOf, memberOf, quoted } from './text.js';

/** What the file may use of `nestjs-jmapper/generated`. */
const HELPERS = [
  'checkFields',
  'fromPackage',
  'mapOf',
  'namedShape',
  'optional',
  'recordClass',
  'recordOf',
  'recordPackageClass',
  'recordRow',
  'setOf',
  'shapeOf',
  'TypeSpec',
  'unionOf',
  'unknownType',
  'UpToDate',
  'valueType',
];

/** The imports of the generated file, gathered as its text asks for them. */
export class Imports {
  readonly identifiers = new Identifiers(HELPERS);
  /** For each file, the local name of each export. */
  readonly #values = new Map<ts.SourceFile, Map<string, string>>();
  readonly #types = new Map<string, Map<string, string>>();
  readonly #packages = new Map<string, string>();
  readonly #writesEndings: boolean;

  constructor(private readonly project: Project) {
    this.#writesEndings = writesEndings(project);
  }

  /** An expression for a class or an enum. `otherwise` stands in if a package lacks it. */
  value(found: Export, hint: string, otherwise?: string): string {
    if (found.kind === 'file')
      return this.#named(
        cached(this.#values, found.file, () => new Map()),
        found,
        hint,
      );
    // A named import of what a package only declares would stop the app.
    const name = cached(this.#packages, this.#specifier(found), () =>
      this.identifiers.next(camelCase(found.specifier)),
    );
    const args = [name, `[${found.path.map(quoted).join(', ')}]`, otherwise ?? []].flat();
    return `fromPackage(${args.join(', ')})`;
  }

  type(found: Export, hint: string): string {
    return this.#named(
      cached(this.#types, this.#specifier(found), () => new Map()),
      found,
      hint,
    );
  }

  /** Only for what the final text uses, since an app may refuse unused imports. */
  lines(used: ReadonlySet<string>): string[] {
    const files = [...this.#values]
      .flatMap(([file, names]) => ([...names.values()].some((it) => used.has(it)) ? file : []))
      .sort((a, b) => compareText(a.fileName, b.fileName));
    const from = (file: ts.SourceFile): string => quoted(this.#pathTo(file));
    const sorted = <T>(map: ReadonlyMap<string, T>): [string, T][] =>
      [...map].sort(([a], [b]) => compareText(a, b));
    const named = (names: ReadonlyMap<string, string> = new Map()): string[] =>
      sorted(names)
        .filter(([, local]) => used.has(local))
        .map(([name, local]) => `{ ${name === local ? name : `${keyOf(name)} as ${local}`} }`);
    const helpers = HELPERS.filter((it) => used.has(it)).map((it) =>
      /^[A-Z]/.test(it) ? `type ${it}` : it,
    );
    const entries = entriesOfCircles(files, this.project).map((file) => `import ${from(file)};`);
    return [
      ...(helpers.length > 0
        ? [
            '// prettier-ignore',
            `import { ${helpers.join(', ')} } from 'nestjs-jmapper/generated';`,
          ]
        : []),
      ...(entries.length > 0
        ? [
            '// Each of these is in an import circle, which loads only if entered there.',
            ...entries,
          ]
        : []),
      ...sorted(this.#packages)
        .filter(([, name]) => used.has(name))
        .map(([specifier, name]) => `import * as ${name} from ${quoted(specifier)};`),
      ...files.flatMap((file) =>
        named(this.#values.get(file)).map((it) => `import ${it} from ${from(file)};`),
      ),
      ...sorted(this.#types).flatMap(([specifier, names]) =>
        named(names).map((it) => `import type ${it} from ${quoted(specifier)};`),
      ),
    ];
  }

  #named(names: Map<string, string>, { path: [name, ...rest] }: Export, hint: string): string {
    const local = cached(names, name, () =>
      this.identifiers.next(name === 'default' ? hint : name),
    );
    return rest.reduce(memberOf, local);
  }

  #specifier(found: Export): string {
    if (found.kind === 'file') return this.#pathTo(found.file);
    return isAbsolute(found.specifier) ? this.#relative(found.specifier) : found.specifier;
  }

  #pathTo({ fileName }: ts.SourceFile): string {
    const ending = this.#writesEndings ? '.js' : '';
    return this.#relative(fileName.replace(/\.([cm])ts$/, '.$1js').replace(/\.tsx?$/, ending));
  }

  #relative(file: string): string {
    const path = relative(dirname(this.project.out), file).replaceAll('\\', '/');
    return path.startsWith('../') ? path : `./${path}`;
  }
}

/** An ES module under Node needs `.js`, and ts-jest cannot resolve it. Otherwise the app's own habit decides. */
function writesEndings(project: Project): boolean {
  const { typescript, program, out } = project;
  const options = program.getCompilerOptions();
  const { ModuleKind } = typescript;
  const isNode =
    options.module !== undefined &&
    options.module >= ModuleKind.Node16 &&
    options.module <= ModuleKind.NodeNext;
  if (
    isNode &&
    typescript.getImpliedNodeFormatForFile(out, undefined, typescript.sys, options) ===
      ModuleKind.ESNext
  )
    return true;
  const specifiers = appFiles(project)
    .flatMap((file) => importsOf(file, project).map((it) => it.specifier))
    .filter((it) => it.startsWith('.') && !it.includes('jmapper.types'));
  return specifiers.length > 0 && specifiers.every((it) => /\.([cm]?js|json)$/.test(it));
}

function camelCase(specifier: string): string {
  const words =
    (isAbsolute(specifier) ? specifier.split(/[\\/]/).slice(-1).join() : specifier).match(
      /[A-Za-z\d]+/g,
    ) ?? [];
  return words
    .map((word, index) => (index > 0 ? word.charAt(0).toUpperCase() + word.slice(1) : word))
    .join('');
}
