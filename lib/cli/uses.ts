// Finds the classes and rows that the app hands to the mapper.
import { dirname } from 'node:path';
import type ts from 'typescript';
import { isClassInstance, membersOf } from './members.js';
import { importsOf } from './module-imports.js';
import { appFiles, fileOf, isAppFile, type Project, unaliased } from './project.js';

/** One `api.mapping<Row, Dto>(Object, Dto)`. */
export interface RowUse {
  readonly destination: ts.Symbol;
  readonly node: ts.TypeNode;
}

export interface Uses {
  readonly classes: ReadonlySet<ts.Symbol>;
  readonly rows: readonly RowUse[];
}

const OUR_PACKAGE = /^nestjs-jmapper(?:$|\/)/;
/** The decorators of providers and controllers, which are not mapped themselves. */
const ON_PROVIDERS = [
  'Profile',
  'Converter',
  'ConverterMethod',
  'MapResponse',
  'MapBody',
  'MapQuery',
  'MapParams',
  'MapChanges',
  'SkipMapResponse',
];
/** Calls and options that take providers, or what is only passed through. */
const NOT_MAPPED = [
  'forFeature',
  'profiles',
  'converters',
  'context',
  'imports',
  'inject',
  'useClass',
  'useExisting',
  'onWarning',
  'exceptionFactory',
  'schema',
  'before',
  'after',
  'when',
  'naming',
];
/** How far into a plain object a class is looked for, as into a page. */
const DEEPEST = 3;

export function findUses(project: Project): Uses {
  const finder = new UseFinder(project);
  for (const file of appFiles(project)) finder.visit(file);
  return finder;
}

class UseFinder implements Uses {
  readonly classes = new Set<ts.Symbol>();
  readonly rows: RowUse[] = [];
  readonly #seen = new Set<ts.Type | ts.Node>();
  readonly #ourFolders: readonly string[];

  constructor(private readonly project: Project) {
    const entries = appFiles(project)
      .flatMap((file) => importsOf(file, project, true))
      .filter(({ specifier }) => OUR_PACKAGE.test(specifier))
      .flatMap(({ module }) => fileOf(module)?.fileName ?? []);
    this.#ourFolders = [
      ...new Set(entries.map((file) => `${dirname(file).replace(/\/typeorm$/, '')}/`)),
    ];
  }

  readonly visit = (node: ts.Node): void => {
    const { typescript } = this.project;
    if (typescript.isCallExpression(node) || typescript.isNewExpression(node)) this.#call(node);
    if (!typescript.isTypeNode(node) || typescript.isExpressionWithTypeArguments(node))
      typescript.forEachChild(node, this.visit);
  };

  #call(call: ts.CallExpression | ts.NewExpression): void {
    const { typescript, checker } = this.project;
    const callee = this.#symbolAt(call.expression);
    if (!callee || !this.#isOurs(callee) || NOT_MAPPED.includes(callee.name)) return;
    const [first, second] = call.arguments ?? [];
    for (const argument of call.arguments ?? []) this.#expression(argument);

    const [row] = call.typeArguments ?? [];
    const destination =
      callee.name === 'mapping' &&
      first?.getText() === 'Object' &&
      second &&
      this.#symbolAt(second);
    if (row && destination) this.rows.push({ destination, node: row });

    if (!typescript.isDecorator(call.parent)) return;
    const target = call.parent.parent;
    const owner = typescript.findAncestor(target, typescript.isClassLike);
    if (owner && !ON_PROVIDERS.includes(callee.name)) this.#type(checker.getTypeAtLocation(owner));
    // What a handler or a converter returns is mapped, and so is what a converter takes.
    const methods = callee.name === 'MapResponse' && target === owner ? owner.members : [target];
    for (const method of [...methods].filter(typescript.isMethodDeclaration)) {
      this.#result(method);
      const [taken] = callee.name === 'ConverterMethod' ? method.parameters : [];
      if (taken) this.#type(checker.getTypeAtLocation(taken));
    }
  }

  /** Literals are read as written, since the type of `[A, B]` has only one of two alike classes. */
  #expression(node: ts.Node): void {
    const { typescript, checker } = this.project;
    if (this.#seen.has(node) || typescript.isLiteralExpression(node)) return;
    this.#seen.add(node);
    if (typescript.isArrayLiteralExpression(node))
      return node.elements.forEach((it) => this.#expression(it));
    if (typescript.isObjectLiteralExpression(node)) {
      for (const it of node.properties)
        if (!NOT_MAPPED.includes(it.name?.getText() ?? '')) this.#expression(it);
      return;
    }
    if (typescript.isPropertyAssignment(node)) return this.#expression(node.initializer);
    const isWrapped = [
      typescript.isSpreadElement,
      typescript.isSpreadAssignment,
      typescript.isParenthesizedExpression,
      typescript.isAsExpression,
      typescript.isSatisfiesExpression,
    ].some((is) => is(node));
    if (isWrapped) this.#expression((node as ts.ParenthesizedExpression).expression);
    if (typescript.isArrowFunction(node) && !typescript.isBlock(node.body))
      return this.#expression(node.body);
    if (typescript.isFunctionLike(node)) return this.#result(node);

    const symbol = typescript.isShorthandPropertyAssignment(node)
      ? checker.getShorthandAssignmentValueSymbol(node)
      : this.#symbolAt(node);
    const declaration = symbol && unaliased(symbol, this.project).valueDeclaration;
    const type = checker.getTypeAtLocation(node);
    const value =
      declaration && typescript.isVariableDeclaration(declaration)
        ? declaration.initializer
        : undefined;
    // `const Update = PartialType(Create)` is a class with no declaration of its own.
    if (
      symbol &&
      value &&
      typescript.isCallExpression(value) &&
      type.getConstructSignatures().length > 0
    )
      return void this.classes.add(symbol);
    if (
      value &&
      (typescript.isArrayLiteralExpression(value) || typescript.isObjectLiteralExpression(value))
    )
      this.#expression(value);
    this.#type(type);
  }

  #result(declaration: ts.SignatureDeclaration): void {
    const result = this.project.checker.getSignatureFromDeclaration(declaration)?.getReturnType();
    if (result) this.#type(result);
  }

  #type(type: ts.Type, depth = 0): void {
    const { typescript, checker } = this.project;
    if (this.#seen.has(type) || depth > DEEPEST) return;
    this.#seen.add(type);
    if (type.isUnionOrIntersection()) return type.types.forEach((it) => this.#type(it, depth));
    if (!(type.flags & typescript.TypeFlags.Object) || (type.symbol && this.#isOurs(type.symbol)))
      return;
    const isReference = (type as ts.ObjectType).objectFlags & typescript.ObjectFlags.Reference;
    for (const it of isReference ? checker.getTypeArguments(type as ts.TypeReference) : [])
      this.#type(it, depth + 1);
    if (isClassInstance(type, this.project)) return void this.classes.add(type.symbol);
    const file = fileOf(type.symbol);
    if (isReference && !(file && isAppFile(file, this.project))) return;
    for (const { name, type: held } of membersOf(type, this.project).fields)
      if (!NOT_MAPPED.includes(name)) this.#type(held, depth + 1);
  }

  #symbolAt(node: ts.Node): ts.Symbol | undefined {
    const symbol = this.project.checker.getSymbolAtLocation(node);
    return symbol && unaliased(symbol, this.project);
  }

  #isOurs(symbol: ts.Symbol): boolean {
    const file = fileOf(symbol)?.fileName;
    return this.#ourFolders.some((folder) => file?.startsWith(folder));
  }
}
