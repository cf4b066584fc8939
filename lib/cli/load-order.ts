// Entities that import each other often load only if a certain one is imported first.
import type ts from 'typescript';
import { cached } from '../runtime/cached.js';
import { importsOf, type ModuleImport } from './module-imports.js';
import { compareText, fileOf, isAppFile, type Project, unaliased } from './project.js';

interface Module {
  /** The app's files that it loads, in order. */
  readonly loads: readonly ts.SourceFile[];
  /** Those whose exports it uses while it is loading. */
  readonly needs: ReadonlySet<ts.SourceFile>;
}

/** For each import circle below these files where it matters, a file to enter it by. Inner circles come first. */
export function entriesOfCircles(
  files: readonly ts.SourceFile[],
  project: Project,
): ts.SourceFile[] {
  const modules = new Map<ts.SourceFile, Module>();
  const moduleOf = (file: ts.SourceFile): Module =>
    cached(modules, file, () => readModule(file, project));
  return circlesBelow(files, moduleOf).flatMap((circle) => {
    const members = new Set(circle);
    const isFragile = circle.some((file) =>
      [...moduleOf(file).needs].some((it) => members.has(it)),
    );
    const sorted = circle.toSorted((a, b) => compareText(a.fileName, b.fileName));
    return (isFragile && sorted.find((entry) => loadsFrom(entry, members, moduleOf))) || [];
  });
}

function loadsFrom(
  entry: ts.SourceFile,
  circle: ReadonlySet<ts.SourceFile>,
  moduleOf: (file: ts.SourceFile) => Module,
): boolean {
  const [started, finished] = [new Set<ts.SourceFile>(), new Set<ts.SourceFile>()];
  const load = (file: ts.SourceFile): boolean => {
    if (started.has(file) || !circle.has(file)) return true;
    started.add(file);
    const { loads, needs } = moduleOf(file);
    const works =
      loads.every(load) && [...needs].every((it) => finished.has(it) || !circle.has(it));
    finished.add(file);
    return works;
  };
  return load(entry);
}

/** Tarjan's strongly connected components, of more than one file. */
function circlesBelow(
  roots: readonly ts.SourceFile[],
  moduleOf: (file: ts.SourceFile) => Module,
): ts.SourceFile[][] {
  const circles: ts.SourceFile[][] = [];
  const stack: ts.SourceFile[] = [];
  const positions = new Map<ts.SourceFile, number>();
  const visit = (file: ts.SourceFile): number => {
    const known = positions.get(file);
    if (known !== undefined) return known;
    const position = stack.push(file) - 1;
    positions.set(file, position);
    const lowest = Math.min(position, ...moduleOf(file).loads.map(visit));
    if (lowest < position) return lowest;
    const component = stack.splice(position);
    for (const member of component) positions.set(member, Infinity);
    if (component.length > 1) circles.push(component);
    return Infinity;
  };
  roots.forEach(visit);
  return circles;
}

/** The compiler drops an import whose names are used as types alone. */
function readModule(file: ts.SourceFile, project: Project): Module {
  const { typescript, checker, program } = project;
  const imports = importsOf(file, project).filter(({ module }) => {
    const target = fileOf(module);
    return target && isAppFile(target, project);
  });
  const byName = new Map(
    imports.flatMap((it) => namesOf(it, project).map((name) => [name, it] as const)),
  );
  const keepsAll = program.getCompilerOptions().verbatimModuleSyntax;
  const used = new Set(
    imports.filter((it) => keepsAll === true || namesOf(it, project).length === 0),
  );
  const needs = new Set<ts.SourceFile>();
  const visit = (node: ts.Node): void => {
    if (typescript.isImportDeclaration(node)) return;
    const imported = typescript.isIdentifier(node) ? byName.get(node.text) : undefined;
    const use = imported && useOf(node, project);
    const symbol = use && checker.getSymbolAtLocation(node);
    const target = symbol && unaliased(symbol, project);
    if (imported && target && target.flags & typescript.SymbolFlags.Value) {
      used.add(imported);
      const declared = fileOf(target);
      if (use === 'at once' && declared && declared !== file) needs.add(declared);
    }
    typescript.forEachChild(node, visit);
  };
  if (byName.size > 0) visit(file);
  return { loads: imports.flatMap((it) => (used.has(it) && fileOf(it.module)) || []), needs };
}

function namesOf({ statement }: ModuleImport, { typescript }: Project): string[] {
  const clause = typescript.isImportDeclaration(statement) ? statement.importClause : undefined;
  const bindings = clause?.namedBindings;
  const named = bindings && (typescript.isNamedImports(bindings) ? bindings.elements : [bindings]);
  return [clause?.name, ...(named ?? []).map((it) => it.name)].flatMap((it) => it?.text ?? []);
}

/** When a name is read at run time, if it is at all. */
function useOf(name: ts.Node, { typescript, program }: Project): 'at once' | 'later' | undefined {
  const { parent } = name;
  if (typescript.isTypeReferenceNode(parent)) {
    // The compiler writes a decorated member's type into its metadata.
    const { emitDecoratorMetadata, strictNullChecks, strict } = program.getCompilerOptions();
    const skipsNull = typescript.isUnionTypeNode(parent.parent) && !(strictNullChecks ?? strict);
    const member = skipsNull ? parent.parent.parent : parent.parent;
    const method = typescript.isParameter(member) ? member.parent : member;
    const holders = [member, typescript.isConstructorDeclaration(method) ? method.parent : method];
    const isDecorated = holders.some(
      (it) => typescript.canHaveDecorators(it) && typescript.getDecorators(it)?.length,
    );
    return emitDecoratorMetadata && isDecorated ? 'at once' : undefined;
  }
  for (let node = parent; !typescript.isSourceFile(node); node = node.parent) {
    if (typescript.isHeritageClause(node))
      return node.token === typescript.SyntaxKind.ExtendsKeyword &&
        typescript.isClassLike(node.parent)
        ? 'at once'
        : undefined;
    if (typescript.isTypeNode(node) && !typescript.isExpressionWithTypeArguments(node))
      return undefined;
    if (typescript.isDecorator(node)) return 'at once';
    if (typescript.isFunctionLike(node) || typescript.isExportSpecifier(node)) return 'later';
    if (typescript.isPropertyDeclaration(node))
      return typescript.getCombinedModifierFlags(node) & typescript.ModifierFlags.Static
        ? 'at once'
        : 'later';
  }
  return 'at once';
}
