import { isBuilt } from '../config/model.js';
import { recordOfClass } from '../config/recorded-types.js';
import { didYouMean } from '../errors/did-you-mean.js';
import { holdersOf } from '../rules/flattening.js';
import { findByLetters } from '../rules/naming.js';
import { fieldName, type Side } from '../rules/pair.js';
import { splitPath } from '../rules/paths.js';
import type { Rules } from '../rules/resolved-rules.js';
import { type Class, nameOf } from '../runtime/class.js';
import { type Field, isData } from '../schema/field.js';
import { constructorOf, isShape } from '../schema/shapes.js';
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
  const unfilled = (isBuilt(rules) ? [] : unwritten)
    .filter((field) => takesValue(field, context) && !field.isImplicit && !field.isOptional)
    .map((field) => field.name);
  const unread = unreadFields(links, rules, context);
  const offered = new Map([...context.fields.source].filter(([name]) => unread.includes(name)));
  const place =
    context.recipe.kind === 'declared'
      ? ''
      : ` on api.mapping(${nameOf(constructorOf(source))}, ${nameOf(destination)})`;

  // JMapper maps the fields that are marked, and no others.
  if (context.recipe.kind === 'class-rules') return unfilled;
  if (scope.require === 'destination' || scope.require === 'both') {
    const missing = withoutLateFinds(
      unfilled.filter((name) => !rules.ignored.includes(name) && !rules.overruled?.includes(name)),
      'destination',
      context,
    );
    const respelt = missing.filter((name) => !offered.has(name) && findByLetters(name, offered));
    if (respelt.length > 1) {
      report(
        'UNMAPPED_FIELD',
        `Nothing fills ${respelt.map((name) => fieldName(destination, name)).join(', ')}, which ${nameOf(source)} spells otherwise. Add naming({ source, destination })${place}.`,
      );
    }
    for (const name of missing.filter((it) => respelt.length < 2 || !respelt.includes(it))) {
      const fix = isShape(destination)
        ? 'Make it optional, or give the field that holds it a function.'
        : `Add field('${name}', ...) or ignore('${name}')${place}.`;
      report(
        'UNMAPPED_FIELD',
        `Nothing fills ${fieldName(destination, name)}.${didYouMean(name, unread)} ${fix}`,
      );
    }
  }
  if (scope.require === 'source' || scope.require === 'both') {
    for (const name of withoutLateFinds(unread, 'source', context)) {
      const fix = `Map it, list it in the needs of the function that reads it, or add ignoreSource('${name}')${place}.`;
      report(
        'UNMAPPED_FIELD',
        `${fieldName(source, name)} goes nowhere.${didYouMean(name, unfilled)} ${fix}`,
      );
    }
  }
  if (scope.require === 'source' || scope.require === 'both') checkFlattened(links, rules, context);
  warnOfUncopied(unwritten, unread, rules, context);
  return unfilled;
}

function checkFlattened(
  links: readonly Link[],
  rules: Rules,
  { source, schema, report }: PairContext,
): void {
  const read = links.flatMap(({ from, needs = [] }) => [
    ...(typeof from === 'function' ? [] : [from.join('.')]),
    ...needs,
  ]);
  for (const holder of holdersOf(rules, source, schema, () => undefined)) {
    if (!('path' in holder)) continue;
    for (const { name } of [...(holder.fields?.values() ?? [])].filter(isData)) {
      const path = [...holder.path, name].join('.');
      if (read.some((it) => `${it}.`.startsWith(`${path}.`)) || rules.ignored.includes(name))
        continue;
      report(
        'UNMAPPED_FIELD',
        `${fieldName(source, path)} goes nowhere. Map it, or use field(...) in the place of flatten(...).`,
      );
    }
  }
}

/** An app that started in 0.1 must still start, so a field that was unseen then is only warned of. */
function withoutLateFinds(names: readonly string[], side: Side, context: PairContext): string[] {
  const late = names.filter((name) => context.fields[side].get(name)?.isLateFind);
  const problem =
    side === 'source'
      ? 'it goes nowhere. Map it, or add ignoreSource(...).'
      : 'nothing fills it. Add field(...) or ignore(...).';
  for (const name of late)
    context.warn(
      'UNCOPIED_FIELD',
      `@Exclude, @AutoMap or @Field declares it, and ${problem}`,
      fieldName(context[side], name),
    );
  return names.filter((name) => !late.includes(name));
}

function warnOfUncopied(
  unwritten: readonly Field[],
  unread: readonly string[],
  { construction, ignored }: Rules,
  { source, destination, schema, warn }: PairContext,
): void {
  const readOnly = unwritten
    .filter(({ name, writable }) => !writable && unread.includes(name) && !ignored.includes(name))
    .map(({ name }) => name);
  if (readOnly.length > 0 && source !== destination && !construction) {
    const fields = (owner: Class): string => readOnly.map((it) => fieldName(owner, it)).join(', ');
    const names = readOnly.map((name) => `'${name}'`).join(', ');
    const [has, is] = readOnly.length > 1 ? ['have', 'are'] : ['has', 'is'];
    warn(
      'UNCOPIED_FIELD',
      `${fields(destination)} ${has} no setter, so ${fields(source)} ${is} not copied. Use constructorArgs(${names}), or ignore(${names}).`,
    );
  }
  if (
    construction?.kind === 'arguments' &&
    !construction.asProps &&
    unread.length > 0 &&
    !recordOfClass(destination) &&
    !schema.of(destination).blindSpot &&
    !schema.of(destination).constructible
  ) {
    warn(
      'UNCOPIED_FIELD',
      `new ${nameOf(destination)}() throws, so only its decorated fields are known, and nothing takes ${unread.join(', ')}. ` +
        'Declare the fields with api.types(...), or add ignoreSource(...).',
    );
  }
}

function unreadFields(
  links: readonly Link[],
  rules: Rules,
  { fields, fieldMappings }: PairContext,
): string[] {
  const read = new Set([
    ...rules.ignoredSource,
    ...fieldMappings.withheld.source,
    ...[
      ...rules.flattened,
      ...((rules.construction?.kind === 'factory' && rules.construction.needs) || []),
    ].map((it) => (typeof it === 'string' ? splitPath(it, fields.source)[0] : undefined)),
    ...rules.subtypes.flatMap((subtype) => Object.keys(subtype.tag ?? {})),
  ]);
  links.forEach(({ from, needs }) => {
    if (typeof from !== 'function') read.add(from[0]);
    needs?.forEach((need) => read.add(splitPath(need, fields.source)[0]));
  });
  return [...fields.source.values()]
    .filter((field) => isData(field) && !read.has(field.name))
    .map((field) => field.name);
}
