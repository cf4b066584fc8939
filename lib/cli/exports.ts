// Finds a way to import a class, an enum or a type.
import { dirname, resolve } from 'node:path';
import type ts from 'typescript';
import { cached } from '../runtime/cached.js';
import { importsOf } from './module-imports.js';
import {
  appFiles,
  compareText,
  fileOf,
  isAppFile,
  type Project,
  shownPath,
  unaliased,
} from './project.js';

/** Where a symbol can be imported from. */
export type Export = { readonly path: readonly [string, ...string[]] } & (
  | { readonly kind: 'file'; readonly file: ts.SourceFile }
  /** A relative specifier is made absolute. */
  | { readonly kind: 'package'; readonly specifier: string }
);

const TEST_FILE = /\.(?:spec|test|e2e-spec)\.[cm]?tsx?$|(?:^|\/)(?:tests?|__tests__|e2e)\//;
const ENTRY_FILE = /(?:^|\/)main\.[cm]?ts$/;
const DEEPEST_NAMESPACE = 2;

export class Exports {
  readonly #byModule = new Map<ts.Symbol, Map<ts.Symbol, Export['path']>>();
  #packages: [string, ts.Symbol][] | undefined;

  constructor(private readonly project: Project) {}

  /** Its export, or why it has none. */
  find(symbol: ts.Symbol): Export | string {
    const { project } = this;
    const file = fileOf(symbol);
    if (!file) return 'it has no declaration';
    if (!isAppFile(file, project))
      return this.#inPackages(symbol, file) ?? 'no package that the app imports exports it';
    const shown = shownPath(file.fileName, project);
    if (TEST_FILE.test(shown) && !TEST_FILE.test(shownPath(project.out, project)))
      return 'it is part of a test';
    if (ENTRY_FILE.test(shown))
      return 'importing it would start the app; move it to a file of its own';
    const module = project.checker.getSymbolAtLocation(file);
    const path = module && this.#index(module).get(symbol);
    return path ? { kind: 'file', file, path } : 'it is not exported';
  }

  /** Only what the app imports itself is sure to be installed, and to be the same copy. */
  #inPackages(symbol: ts.Symbol, file: ts.SourceFile): Export | undefined {
    const isOwn = ([specifier]: [string, ts.Symbol]): boolean =>
      file.fileName.includes(`/${specifier}/`);
    const packages = (this.#packages ??= this.#importedPackages());
    for (const [specifier, module] of [...packages.filter(isOwn), ...packages]) {
      const path = this.#index(module).get(symbol);
      if (path) return { kind: 'package', specifier, path };
    }
    return undefined;
  }

  #importedPackages(): [string, ts.Symbol][] {
    const { project } = this;
    const found = new Map<string, ts.Symbol>();
    for (const file of appFiles(project).filter(
      (it) => !TEST_FILE.test(shownPath(it.fileName, project)),
    )) {
      for (const { specifier, module } of importsOf(file, project)) {
        const declared = fileOf(module);
        if (!declared || isAppFile(declared, project)) continue;
        found.set(
          specifier.startsWith('.') ? resolve(dirname(file.fileName), specifier) : specifier,
          module,
        );
      }
    }
    return [...found].sort(([a], [b]) => compareText(a, b));
  }

  /** What a module exports, also inside its namespaces, with the shortest path to each. */
  #index(module: ts.Symbol): Map<ts.Symbol, Export['path']> {
    const { typescript, checker } = this.project;
    const { SymbolFlags } = typescript;
    return cached(this.#byModule, module, () => {
      const paths = new Map<ts.Symbol, Export['path']>();
      const holders: [ts.Symbol, string[]][] = [[module, []]];
      for (const [holder, outer] of holders) {
        for (const exported of checker.getExportsOfModule(holder)) {
          const symbol = unaliased(exported, this.project);
          const isTypeOnly = exported.declarations?.some(
            typescript.isTypeOnlyImportOrExportDeclaration,
          );
          if (paths.has(symbol) || (isTypeOnly && symbol.flags & SymbolFlags.Value)) continue;
          const path = [...outer, exported.name] as unknown as Export['path'];
          paths.set(symbol, path);
          if (symbol.flags & SymbolFlags.Module && outer.length < DEEPEST_NAMESPACE)
            holders.push([symbol, [...path]]);
          // `export const User = class {}`
          const value = symbol.valueDeclaration;
          const initializer = value && typescript.isVariableDeclaration(value) && value.initializer;
          if (initializer && typescript.isClassExpression(initializer))
            paths.set(checker.getTypeAtLocation(initializer).symbol, path);
        }
      }
      return paths;
    });
  }
}
