// The Row of `api.mapping<Row, Dto>(Object, Dto)`.
import type ts from 'typescript';
import { cached } from '../runtime/cached.js';
import { type FieldSymbol, isClassInstance, membersOf } from './members.js';
import { nameOfSymbol, type Project, unaliased } from './project.js';
import type { SpecContext, Specs } from './specs.js';
import { blockObject, quoted } from './text.js';
import type { RowUse } from './uses.js';
import { alternativesOf, isUnresolved } from './wrappers.js';

/** The statements that record each destination's row. */
export function recordRows(uses: readonly RowUse[], specs: Specs, context: SpecContext): string[] {
  const { project, exports, imports, note } = context;
  const byDestination = new Map<ts.Symbol, ts.TypeNode[]>();
  for (const { destination, node } of uses) cached(byDestination, destination, () => []).push(node);

  return [...byDestination].flatMap(([destination, nodes]) => {
    const name = nameOfSymbol(destination);
    const found = exports.find(destination);
    const [type, another] = new Set(nodes.map((node) => project.checker.getTypeFromTypeNode(node)));
    if (another) note(`Skipped the row of ${name}: its mappings from Object name different types.`);
    if (type && isUnresolved(type))
      note(`Skipped the row of ${name}: the compiler cannot find its type.`);
    const [node] = nodes;
    const variants = type && !another ? variantsOf(type, project) : [];
    if (typeof found === 'string' || !node || variants.length === 0) return [];

    const rowType = namedType(node, project);
    const rowName = rowType?.name ?? `${name}Row`;
    const names = [...new Set(variants.flatMap((fields) => fields.map((field) => field.name)))];
    const entries = names.map((field) => {
      const types = variants
        .flat()
        .filter((it) => it.name === field)
        .map((it) => it.type);
      return [field, specs.ofAny(types, `${rowName}.${field}`)] as const;
    });
    const shape = `namedShape(${quoted(rowName)}, () => (${blockObject(entries)}))`;
    const record = `recordRow(() => ${imports.value(found, name)}, ${shape});`;
    const exported = rowType && variants.length === 1 ? exports.find(rowType) : '';
    if (typeof exported === 'string') return record;
    const all = [...names, ...membersOf(type as ts.Type, project).skipped].map(quoted).join(', ');
    const check = `checkFields<${imports.type(exported, rowName)}>()([${all}])`;
    return `${record}\n${check} satisfies UpToDate;`;
  });
}

/** The fields of each kind of row in a union. None if it may have any field, or is a class, which has its own record. */
function variantsOf(type: ts.Type, project: Project): (readonly FieldSymbol[])[] {
  const members = alternativesOf(type, project);
  const variants = members.map((it) => membersOf(it, project).fields);
  const isOpen = (it: ts.Type): boolean =>
    isClassInstance(it, project) || project.checker.getIndexInfosOfType(it).length > 0;
  return members.some(isOpen) || variants.some((fields) => fields.length === 0) ? [] : variants;
}

/** The interface or alias that a type is written as, if it needs no arguments. */
function namedType(node: ts.TypeNode, project: Project): ts.Symbol | undefined {
  const isNamed = project.typescript.isTypeReferenceNode(node) && !node.typeArguments;
  const symbol = isNamed ? project.checker.getSymbolAtLocation(node.typeName) : undefined;
  return symbol && unaliased(symbol, project);
}
