// Types that only wrap another, or that mean JSON.
import type ts from 'typescript';
import { isClassInstance, membersOf, resultOf } from './members.js';
import { fileOf, isAppFile, type Project } from './project.js';

/** A union's members without null and undefined, each without its wrappers. Any other type is its one member. */
export function alternativesOf(type: ts.Type, project: Project): ts.Type[] {
  const { TypeFlags } = project.typescript;
  const nothing = TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Never;
  const members = (type.isUnion() ? type.types : [type]).filter((it) => !(it.flags & nothing));
  const unwrapped = members.flatMap((member) => {
    const inner = wrappedIn(member, project);
    return inner && inner !== member ? alternativesOf(inner, project) : member;
  });
  return [...new Set(unwrapped)];
}

/** What a promise, MikroORM's `Ref` or a brand stands for. */
function wrappedIn(type: ts.Type, project: Project): ts.Type | undefined {
  const { typescript, checker } = project;
  if (!(type.flags & (typescript.TypeFlags.Object | typescript.TypeFlags.Intersection)))
    return undefined;
  if (resultOf(type, 'then', project)) return checker.getAwaitedType(type);
  const held =
    checker.getPropertyOfType(type, 'isInitialized') && resultOf(type, 'unwrap', project);
  return held ?? (type.isIntersection() ? withoutBrands(type, project) : undefined);
}

function withoutBrands({ types }: ts.IntersectionType, project: Project): ts.Type | undefined {
  const { typescript, checker } = project;
  const isObject = (it: ts.Type): boolean =>
    !!(it.flags & (typescript.TypeFlags.Object | typescript.TypeFlags.NonPrimitive));
  const core = types.find(
    (it) => !isObject(it) || isGlobal(it, 'Date', project) || checker.isArrayLikeType(it),
  );
  if (core) return core;
  const isBrand = (it: ts.Type): boolean => {
    const { fields, hasMethods } = membersOf(it, project);
    return (
      fields.every(({ name }) => /^_*(?:brand|tag|type)$/i.test(name) && name.startsWith('_')) &&
      !hasMethods &&
      checker.getIndexInfosOfType(it).length === 0
    );
  };
  const rest = types.filter((it) => !isBrand(it));
  // An ORM's document or loaded entity is the app's class with the ORM's additions.
  const own = rest.filter((it) => {
    const file = fileOf(it.aliasSymbol ?? it.symbol);
    return file && isAppFile(file, project);
  });
  const [only, another] =
    rest.length === 1 ? rest : own.every((it) => isClassInstance(it, project)) ? own : [];
  return another ? undefined : only;
}

/** Whether it is the type of this name that the language or Node declares. */
export function isGlobal({ symbol }: ts.Type, name: string, { program }: Project): boolean {
  const isBuiltIn = (it: ts.Declaration): boolean =>
    program.isSourceFileDefaultLibrary(it.getSourceFile()) ||
    it.getSourceFile().fileName.includes('/@types/node/');
  return symbol?.name === name && !!symbol.declarations?.some(isBuiltIn);
}

/** The values of a dictionary: an object type with an index signature and nothing else. */
export function valuesOf(type: ts.Type, { checker }: Project): ts.Type | undefined {
  const [index] = checker.getIndexInfosOfType(type);
  return checker.getPropertiesOfType(type).length === 0 ? index?.type : undefined;
}

/** `object`, `Record<string, unknown>`, and a type of scalars, lists and dictionaries that holds itself, as Prisma's `JsonValue`. */
export function isJson(members: readonly ts.Type[], project: Project): boolean {
  const { TypeFlags } = project.typescript;
  const scalar = TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike;
  const seen = new Set<ts.Type>();
  let isOpen = false;
  const fits = (type: ts.Type, isValue: boolean): boolean => {
    if (type.flags & scalar) return true;
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown))
      return isValue && !isUnresolved(type) && (isOpen = true);
    if (type.flags & TypeFlags.NonPrimitive || seen.has(type)) return (isOpen = true);
    const item = project.checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
    const inner = item ?? valuesOf(type, project);
    seen.add(type);
    const isFit =
      !!inner && alternativesOf(inner, project).every((it) => fits(it, isValue || !item));
    seen.delete(type);
    return isFit;
  };
  const hasObject = members.some(
    (it) => it.flags & TypeFlags.NonPrimitive || valuesOf(it, project),
  );
  return hasObject && members.every((it) => fits(it, false)) && isOpen;
}

/** The compiler's stand-in for a name that it cannot find looks like `any`, and must not be taken for it. */
export function isUnresolved(type: ts.Type): boolean {
  return ['error', 'unresolved'].includes((type as { intrinsicName?: string }).intrinsicName ?? '');
}

export interface CollectionParts {
  readonly kind: 'list' | 'setOf' | 'mapOf' | 'recordOf';
  readonly types: readonly ts.Type[];
}

export function partsOfCollection(type: ts.Type, project: Project): CollectionParts | undefined {
  const { checker } = project;
  const file = fileOf(type.symbol);
  // The app's own class is mapped as that, whatever it extends.
  if (isClassInstance(type, project) && file && isAppFile(file, project)) return undefined;
  const loaded =
    checker.getPropertyOfType(type, 'isInitialized') && resultOf(type, 'getItems', project);
  const item = (loaded ?? (checker.isArrayLikeType(type) ? type : undefined))?.getNumberIndexType();
  if (item) return { kind: 'list', types: [item] };

  const isAny = (it: ts.Type, ...names: string[]): boolean =>
    names.some((name) => isGlobal(it, name, project));
  const argumentsOf = (it: ts.Type): readonly ts.Type[] =>
    checker.getTypeArguments(it as ts.TypeReference);
  if (isAny(type, 'Set', 'ReadonlySet'))
    return { kind: 'setOf', types: argumentsOf(type).slice(0, 1) };
  if (isAny(type, 'Map', 'ReadonlyMap'))
    return { kind: 'mapOf', types: argumentsOf(type).slice(0, 2) };
  if (isAny(type, 'Iterable')) return { kind: 'list', types: argumentsOf(type).slice(0, 1) };
  const values = valuesOf(type, project);
  return values && { kind: 'recordOf', types: [values] };
}
