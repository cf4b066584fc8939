// Types that come from a class, and are not simply that class.
import type ts from 'typescript';
import { isClassInstance, membersOf } from './members.js';
import { fileOf, isAppFile, type Project } from './project.js';

/** `Omit<User, 'hash'>` and `User & Extra` have an entity's methods, and must not pass whole for that. */
export function isMadeOfClass(type: ts.Type, project: Project): boolean {
  const { typescript } = project;
  const isMapped = (it: ts.Type): boolean =>
    !!((it as ts.ObjectType).objectFlags & typescript.ObjectFlags.Mapped);
  const isOfAppClass = ({ declarations: [declaration] = [] }: ts.Symbol): boolean =>
    !!declaration &&
    !!typescript.findAncestor(declaration, typescript.isClassLike) &&
    isAppFile(declaration.getSourceFile(), project);
  const parts = type.isIntersection() ? type.types : [type];
  return (
    parts.some((it) => isClassInstance(it, project)) ||
    (parts.some(isMapped) && type.getProperties().some(isOfAppClass))
  );
}

/** In `Page<User>`, the class alone says nothing of the items, and `Page<UserDto>` would look the same. */
export function holdsArguments(type: ts.Type, project: Project): boolean {
  const { typescript, checker } = project;
  const { target } = type as ts.TypeReference;
  const file = fileOf(type.symbol);
  if (!target || target === type || !file || !isAppFile(file, project)) return false;
  const isStructured = (it: ts.Type): boolean =>
    it.isUnionOrIntersection()
      ? it.types.some(isStructured)
      : !!(it.flags & typescript.TypeFlags.Object);
  const given = checker
    .getTypeArguments(type as ts.TypeReference)
    .slice(0, target.typeParameters?.length ?? 0);
  const general = new Map(membersOf(target, project).fields.map((it) => [it.name, it.type]));
  return (
    given.some(isStructured) &&
    membersOf(type, project).fields.some((it) => general.get(it.name) !== it.type)
  );
}

/** Whether a plain object can stand in for an instance. */
export function isOnlyData(type: ts.Type, { typescript }: Project): boolean {
  return type
    .getProperties()
    .every(({ declarations = [] }) =>
      declarations.every(
        (it) =>
          (typescript.isPropertyDeclaration(it) || typescript.isParameter(it)) &&
          !typescript.getDecorators(it)?.length,
      ),
    );
}
