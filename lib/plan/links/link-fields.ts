import { isBuilt } from '../../config/model.js';
import type { Side } from '../../rules/pair.js';
import { fieldOf, splitPath } from '../../rules/paths.js';
import type { Rules } from '../../rules/resolved-rules.js';
import { isPlainCopy, type PairContext } from '../context.js';
import { attachConversions } from './attach-conversions.js';
import { classRuleLinks } from './by-class-rules.js';
import { nameLinks } from './by-name.js';
import type { Link } from './link.js';
import { withoutReplaced } from './replaced-links.js';

/** For each destination field: the profile's rule, else the classes' own, else the same name, else flattening. */
export function linkFields(context: PairContext, rules: Rules): Link[] {
  const { recipe } = context;
  if (recipe.kind === 'class-rules') {
    return attachConversions(classRuleLinks(recipe.side, context, new Set()), recipe.side, context);
  }
  const links = profileLinks(context, rules);
  if (isBuilt(rules)) {
    if (links.length + rules.flattened.length > 0)
      context.report(
        'DUPLICATE_RULE',
        'build() makes the whole destination, so field() and flatten() would do nothing. Remove them, or use construct().',
      );
    return [];
  }
  const decided = (): Set<string> =>
    new Set([...rules.ignored, ...links.map(({ to }) => to.join('.'))]);
  if (isPlainCopy(context))
    return inWritingOrder([...links, ...nameLinks(context, rules, decided())], context);

  const side = recipe.kind === 'by-name' ? undefined : configuredSide(context);
  const isOffered = ({ from, candidates = [] }: Link): boolean =>
    !(typeof from === 'function' ? candidates : from.slice(0, 1)).some((name) =>
      rules.ignoredSource.includes(name),
    );
  if (side) links.push(...classRuleLinks(side, context, decided()).filter(isOffered));
  const taken = decided();
  links.push(
    ...context.fieldMappings.links.filter(
      (link) =>
        isOffered(link) &&
        !taken.has(link.to.join('.')) &&
        !rules.ignored.includes(link.to[0] ?? ''),
    ),
  );
  links.push(...nameLinks(context, rules, decided()));
  return withoutReplaced(
    attachConversions(inWritingOrder(links, context), side ?? 'destination', context),
    context,
  );
}

function configuredSide(context: PairContext): Side | undefined {
  return context.source === context.destination
    ? undefined
    : context.planning.catalog.book.configuredSide(context);
}

function profileLinks(context: PairContext, rules: Rules): Link[] {
  const { fields, report } = context;
  for (const [side, names] of [
    ['destination', rules.ignored],
    ['source', rules.ignoredSource],
  ] as const) {
    for (const name of names)
      fieldOf({ owner: context[side], side, fields: fields[side] }, name, report);
  }
  return rules.fields.map(({ destination, from, ...options }) => {
    const to = splitPath(destination, fields.destination);
    if (rules.ignored.includes(destination)) {
      report('DUPLICATE_RULE', `'${destination}' has a field() rule and is ignored. Keep one.`);
    }
    return {
      ...options,
      origin: 'profile',
      to,
      from: typeof from === 'string' ? splitPath(from, fields.source) : from,
    };
  });
}

/** The destination's own order, and an object before the paths into it. */
function inWritingOrder(links: Link[], context: PairContext): Link[] {
  const position = new Map<string, number>();
  context.fields.destination.forEach((_, name) => position.set(name, position.size));
  const rank = ({ to }: Link): number => position.get(to[0] ?? '') ?? 0;
  return links.sort((a, b) => rank(a) - rank(b) || a.to.length - b.to.length);
}
