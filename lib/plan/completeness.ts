import { didYouMean } from '../errors/did-you-mean.js';
import type { Rules } from '../rules/inheritance.js';
import { DECLARE_FIELDS, fieldName } from '../rules/pair.js';
import { splitPath } from '../rules/paths.js';
import { nameOf } from '../runtime/class.js';
import { isData } from '../schema/schema.js';
import type { PairContext } from './context.js';
import { takesValue } from './links/by-name.js';
import type { Link } from './links/link.js';

/** Reports the fields that `require` wants accounted for. Returns the destination's unwritten ones. */
export function checkCompleteness(
  links: readonly Link[],
  rules: Rules,
  context: PairContext,
): string[] {
  const { source, destination, scope, report } = context;
  const written = new Set(links.map((link) => link.to[0]));
  const unwritten = [...context.fields.destination.values()].filter(
    (field) => !written.has(field.name),
  );
  const unfilled = unwritten
    .filter((field) => takesValue(field, context) && !field.isImplicit)
    .map((field) => field.name);
  const unread = unreadFields(links, rules, context);
  const place =
    context.recipe.kind === 'declared'
      ? ''
      : ` on api.mapping(${nameOf(source)}, ${nameOf(destination)})`;

  // JMapper maps the fields that are marked, and no others.
  if (context.recipe.kind === 'class-rules') return unfilled;
  if (scope.require === 'destination' || scope.require === 'both') {
    const noFields =
      context.fields.source.size === 0 && source !== Object
        ? ` ${nameOf(source)} shows no fields. ${DECLARE_FIELDS}`
        : '';
    for (const name of unfilled.filter((field) => !rules.ignored.includes(field))) {
      const fix = `Add field('${name}', ...) or ignore('${name}')${place}.`;
      report(
        'UNMAPPED_FIELD',
        `Nothing fills ${fieldName(destination, name)}.${didYouMean(name, unread)} ${fix}${noFields}`,
      );
    }
  }
  if (scope.require === 'source' || scope.require === 'both') {
    for (const name of unread) {
      const fix = `Map it, list it in the needs of the function that reads it, or add ignoreSource('${name}')${place}.`;
      report(
        'UNMAPPED_FIELD',
        `${fieldName(source, name)} goes nowhere.${didYouMean(name, unfilled)} ${fix}`,
      );
    }
  }
  for (const { name, writable } of unwritten) {
    if (
      writable ||
      !unread.includes(name) ||
      source === destination ||
      rules.construction ||
      rules.ignored.includes(name)
    )
      continue;
    context.warn(
      `${fieldName(destination, name)} has no setter, so ${fieldName(source, name)} is not copied. Use constructorArgs('${name}'), or ignore('${name}').`,
    );
  }
  if (
    rules.construction?.kind === 'arguments' &&
    unread.length > 0 &&
    !context.schema.of(destination).constructible
  ) {
    context.warn(
      `new ${nameOf(destination)}() throws, so only its decorated fields are known, and nothing takes ${unread.join(', ')}. ` +
        'Declare the fields with api.types(...), or add ignoreSource(...).',
    );
  }
  return unfilled;
}

function unreadFields(
  links: readonly Link[],
  rules: Rules,
  { fields, fieldMappings }: PairContext,
): string[] {
  const read = new Set([
    ...rules.ignoredSource,
    ...fieldMappings.withheld.source,
    ...rules.subtypes.flatMap((subtype) => Object.keys(subtype.tag ?? {})),
    ...links.map(({ from }) => (typeof from === 'function' ? undefined : from[0])),
    ...links.flatMap(({ needs = [] }) => needs.map((need) => splitPath(need, fields.source)[0])),
  ]);
  return [...fields.source.values()]
    .filter((field) => isData(field) && !read.has(field.name))
    .map((field) => field.name);
}
