import type ts from 'typescript';
import type { Project } from './project.js';

export interface ModuleImport {
  readonly statement: ts.ImportDeclaration | ts.ExportDeclaration;
  readonly specifier: string;
  readonly module: ts.Symbol;
}

/** A file's imports and re-exports, but for those marked `type`. */
export function importsOf(
  file: ts.SourceFile,
  { typescript, checker }: Project,
  withTypes = false,
): ModuleImport[] {
  return file.statements.flatMap((statement) => {
    const isImport = typescript.isImportDeclaration(statement);
    if (!isImport && !typescript.isExportDeclaration(statement)) return [];
    const { moduleSpecifier } = statement;
    const isTypeOnly = isImport ? statement.importClause?.isTypeOnly : statement.isTypeOnly;
    if (
      !moduleSpecifier ||
      !typescript.isStringLiteral(moduleSpecifier) ||
      (isTypeOnly && !withTypes)
    )
      return [];
    const module = checker.getSymbolAtLocation(moduleSpecifier);
    return module ? { statement, specifier: moduleSpecifier.text, module } : [];
  });
}
