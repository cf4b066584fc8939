import { mappingMarks } from '../../config/decorators/mapping.js';
import { byName, declared } from '../../rules/catalog.js';
import { DECLARE_FIELDS } from '../../rules/pair.js';
import { type Class, isSubclass, lineage, nameOf } from '../../runtime/class.js';
import type { Case, DynamicPlan, ValuePlan } from '../plan.js';
import { isOpen, type Site, type ValueBuilder } from './site.js';

/** A nested object: by its own mapping, by name, or by what the value turns out to be. */
export const objectValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'class') return undefined;
  const { planning, scope } = site;
  const destination = to.class;
  const { isValue } = planning.schema.of(destination);
  const dynamic = { kind: 'dynamic', destination, scope, copies: site.copies ?? false } as const;

  if (scope.request && !isValue)
    return { kind: 'object', pair: planning.pair(byName(Object, destination), scope) };
  if (isOpen(from)) return { ...dynamic, declared: from.kind };
  if (from.kind === 'record') return { ...dynamic, declared: 'json' };
  if (from.kind !== 'class') return undefined;

  const declaredAs = planDeclaredClass(from.class, dynamic, site);
  // As at the top of a call, a subclass with a mapping of its own is mapped by that.
  const cases = planning.catalog.mappings
    .into(destination)
    .filter(({ source }) => source !== from.class && isSubclass(source, from.class))
    .sort((a, b) => lineage(b.source).length - lineage(a.source).length)
    .map((rules): Case => ({
      type: { kind: 'class', class: rules.source },
      plan: { kind: 'object', pair: planning.pair(declared(rules), scope) },
    }));
  return cases.length > 0 ? { kind: 'choice', cases, otherwise: declaredAs } : declaredAs;
};

function planDeclaredClass(
  source: Class,
  dynamic: Omit<DynamicPlan, 'declared'>,
  site: Site,
): ValuePlan {
  const { planning, scope } = site;
  const { destination } = dynamic;
  const recipe = planning.catalog.find(source, destination, scope.side);
  if (recipe) return { kind: 'object', pair: planning.pair(recipe, scope) };
  if (source === destination) {
    // @Mapping is a mapping to any class, its own included.
    return {
      ...dynamic,
      declared: 'same',
      copies: dynamic.copies || mappingMarks.inherited(source).length > 0,
    };
  }
  if (!planning.schema.of(destination).isOpaque)
    return { kind: 'object', pair: planning.pair(byName(source, destination), scope) };
  site.report(
    'NO_FIELDS',
    `${site.field} is ${nameOf(destination)}, which has no fields to fill from ${nameOf(source)}. ` +
      `If it is a value class, declare api.converter(...) for the two. ${DECLARE_FIELDS}`,
  );
  return { ...dynamic, declared: 'unknown' };
}
