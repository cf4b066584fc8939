// Which of a type's members are its fields.
import type ts from 'typescript';
import { compareText, isAppFile, type Project } from './project.js';

export interface FieldSymbol {
  readonly name: string;
  readonly type: ts.Type;
  readonly isOptional: boolean;
  /** Private or protected. */
  readonly isHidden: boolean;
}

export interface Members {
  readonly fields: readonly FieldSymbol[];
  /** The properties that are no data: callbacks, and the state of a framework's base class. */
  readonly skipped: readonly string[];
  readonly hasMethods: boolean;
  readonly hasLibraryBase: boolean;
}

/** Their base classes keep their own state in fields, and their readers say which fields they add. */
const FRAMEWORK =
  /\/node_modules\/(?:sequelize(?:-typescript)?|mongoose|mongodb|typeorm|typescript|@mikro-orm\/core|@nestjs\/[^/]+|@types\/node)\//;

export function membersOf(type: ts.Type, project: Project, isClass = false): Members {
  const { typescript, checker } = project;
  const { SymbolFlags, ModifierFlags } = typescript;
  const [fields, skipped] = [[] as FieldSymbol[], [] as string[]];
  let [hasMethods, hasLibraryBase] = [false, false];
  for (const symbol of inWrittenOrder(type, project)) {
    // A symbol or a #private name.
    if (/^__[@#]/.test(String(symbol.escapedName))) continue;
    const { name, flags, declarations: [declaration] = [] } = symbol;
    const file = declaration?.getSourceFile();
    const isForeign = file !== undefined && !isAppFile(file, project);
    hasLibraryBase ||= isForeign;
    if (flags & SymbolFlags.Method) {
      hasMethods = true;
      continue;
    }
    const isHidden =
      !!declaration &&
      !!(
        typescript.getCombinedModifierFlags(declaration) &
        ModifierFlags.NonPublicAccessibilityModifier
      );
    const isBooks =
      (name.startsWith('__') && name !== '__v') ||
      (isClass && isForeign && (isHidden || FRAMEWORK.test(file.fileName)));
    const fieldType =
      isBooks || isCopyOfNotMapped(symbol, project) ? undefined : checker.getTypeOfSymbol(symbol);
    const isOptional = !!(flags & SymbolFlags.Optional);
    if (fieldType && !isFunction(fieldType, project))
      fields.push({ name, type: fieldType, isOptional, isHidden });
    else skipped.push(name);
    hasMethods ||= !!fieldType && !isOptional && isFunction(fieldType, project);
  }
  return { fields, skipped, hasMethods, hasLibraryBase };
}

/** What a method returns, if the type has one of that name. */
export function resultOf(type: ts.Type, method: string, { checker }: Project): ts.Type | undefined {
  const symbol = checker.getPropertyOfType(type, method);
  return symbol && checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.getReturnType();
}

export function isClassInstance({ symbol }: ts.Type, { typescript }: Project): boolean {
  return !!symbol && !!(symbol.flags & typescript.SymbolFlags.Class);
}

/** `PartialType` and its kin keep such a field in the type, and lose its mark. */
function isCopyOfNotMapped(
  { flags, declarations = [] }: ts.Symbol,
  { typescript }: Project,
): boolean {
  const isMarked = (it: ts.Declaration): boolean =>
    typescript.canHaveDecorators(it) &&
    !!typescript.getDecorators(it)?.some((mark) => /\bNotMapped\(/.test(mark.getText()));
  return !!(flags & typescript.SymbolFlags.Transient) && declarations.some(isMarked);
}

function isFunction(type: ts.Type, { checker }: Project): boolean {
  const defined = checker.getNonNullableType(type);
  return defined.getCallSignatures().length + defined.getConstructSignatures().length > 0;
}

/** As an instance has them, a base's first. The compiler's own order for a mapped type depends on the rest of the app. */
function inWrittenOrder(type: ts.Type, { typescript, checker }: Project): ts.Symbol[] {
  const depthOf = (it: ts.Type): number => {
    const target = (it as ts.TypeReference).target ?? it;
    return (
      1 +
      Math.max(0, ...(target.isClassOrInterface() ? checker.getBaseTypes(target).map(depthOf) : []))
    );
  };
  const placed = checker.getPropertiesOfType(type).map((symbol) => {
    const [declaration] = symbol.declarations ?? [];
    const isOwner = (node: ts.Node): boolean =>
      typescript.isClassLike(node) || typescript.isInterfaceDeclaration(node);
    const owner = typescript.findAncestor(declaration, isOwner);
    const isOwn = owner && type.symbol?.declarations?.some((it) => it === owner);
    const depth = isOwn
      ? Number.MAX_SAFE_INTEGER
      : owner
        ? depthOf(checker.getTypeAtLocation(owner))
        : 0;
    return {
      symbol,
      depth,
      file: declaration?.getSourceFile().fileName ?? '',
      position: declaration?.pos ?? 0,
    };
  });
  return placed
    .sort(
      (a, b) =>
        a.depth - b.depth ||
        compareText(a.file, b.file) ||
        a.position - b.position ||
        compareText(a.symbol.name, b.symbol.name),
    )
    .map(({ symbol }) => symbol);
}
