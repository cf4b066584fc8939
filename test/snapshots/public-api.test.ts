import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from '../support/commands.js';

const DIST = join(ROOT, 'dist/esm');
const ENTRIES = {
  'nestjs-jmapper': 'index.d.ts',
  'nestjs-jmapper/core': 'core.d.ts',
  'nestjs-jmapper/generated': 'generated.d.ts',
  'nestjs-jmapper/typeorm': 'typeorm/index.d.ts',
};

/** What each entry point exports, and every declaration that those exports refer to. */
function describeApi(): string {
  const program = ts.createProgram(
    Object.values(ENTRIES).map((file) => join(DIST, file)),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const resolve = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const statements = new Set<ts.Node>();
  const add = (symbol: ts.Symbol) => {
    for (const declaration of resolve(symbol).declarations ?? []) {
      const statement = ts.findAncestor(
        declaration,
        (node) => node.parent !== undefined && ts.isSourceFile(node.parent),
      );
      if (
        statement &&
        !ts.isImportDeclaration(statement) &&
        statement.getSourceFile().fileName.startsWith(DIST)
      )
        statements.add(statement);
    }
  };
  const lists = Object.entries(ENTRIES).map(([entry, file]) => {
    const exports = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(join(DIST, file))!)!,
    );
    exports.forEach(add);
    return `// ${entry}\n${exports
      .map((it) => `//   ${it.name}`)
      .sort()
      .join('\n')}`;
  });
  const visit = (node: ts.Node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) add(symbol);
    ts.forEachChild(node, visit);
  };
  for (const statement of statements) visit(statement);

  const printer = ts.createPrinter({ removeComments: true });
  const print = (node: ts.Node) =>
    printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/^export (declare )?/, '');
  const nameOf = (text: string) =>
    /(?:class|const|enum|function|interface|type) (\w+)/.exec(text)?.[1] ?? text;
  return `${[...lists, ...[...statements].map(print).sort((a, b) => nameOf(a).localeCompare(nameOf(b), 'en'))].join('\n\n')}\n`;
}

// What has been released must keep working: a change to this file may add, but not remove or narrow.
it('keeps its public types', () =>
  expect(describeApi()).toMatchFileSnapshot('__snapshots__/public-api.txt'));
