import { MappingDirection } from '../../config/decorators/mapping.js';
import { type Report, reportAt } from '../../errors/diagnostics.js';
import { converterOf, entriesOf } from '../../rules/conventions/field-entries.js';
import { marksOf } from '../../rules/conventions/marks.js';
import { fieldName } from '../../rules/pair.js';
import type { Class } from '../../runtime/class.js';
import { describeType, innermost, UNKNOWN } from '../../schema/field-type.js';
import type { Planning } from '../context.js';
import { DEFAULT_SCOPE } from '../plan.js';
import { mayFeed } from '../values/fitting.js';

/** Start-up's checks of a listed class: the pairs that its `@Mapping` names, and its converters. */
export function checkConventions(type: Class, planning: Planning, report: Report): void {
  const { catalog, schema } = planning;
  const pairs = marksOf(type, report).flatMap(({ peers }) => [
    ...peers.source.map((source) => [source, type] as const),
    ...peers.destination.map((destination) => [type, destination] as const),
  ]);
  // A value class may name Number or String, which have no fields to pair.
  for (const [source, destination] of pairs.filter((pair) =>
    pair.every((it) => !schema.of(it).isValue),
  )) {
    const recipe = catalog.find(source, destination);
    if (recipe) planning.pair(recipe, DEFAULT_SCOPE);
  }
  if (pairs.length === 0) checkConverters(type, planning, report);
}

/** With no other class to go by, a converter must at least fit this class's own side. */
function checkConverters(type: Class, { schema, namedConverters }: Planning, report: Report): void {
  for (const [name, entries] of entriesOf(type)) {
    const own = schema.of(type).fields.get(name)?.type ?? UNKNOWN;
    const reportHere = reportAt(report, fieldName(type, name));
    for (const options of entries) {
      const use = converterOf(options);
      const methods = use ? namedConverters.find(use, own, reportHere) : [];
      const fitsSomeWay = methods.some((method) =>
        [own, innermost(own)].some(
          (it) =>
            (options.direction !== MappingDirection.Outgoing && mayFeed(method.to, it)) ||
            (options.direction !== MappingDirection.Incoming &&
              (options.value === 'this' || mayFeed(it, method.from))),
        ),
      );
      if (methods.length > 0 && !fitsSomeWay) {
        reportHere(
          'UNKNOWN_CONVERTER',
          `no method of '${use?.name}' fits its type, ${describeType(own)}. Add one, or give the method { from, to }.`,
        );
      }
    }
  }
}
