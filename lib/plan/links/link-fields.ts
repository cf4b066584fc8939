import type { PairContext } from '../context.js';
import type { Rules } from '../inheritance.js';
import { fieldOf, splitPath } from '../paths.js';
import { nameLinks } from './by-name.js';
import type { Link } from './link.js';

/** For each destination field: the profile's rule, else the same name, else flattening. */
export function linkFields(context: PairContext, rules: Rules): Link[] {
  const links = profileLinks(context, rules);
  const decided = new Set([...rules.ignored, ...wholeFields(links)]);
  links.push(...nameLinks(context, rules, decided));
  return inWritingOrder(links, context);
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

function wholeFields(links: readonly Link[]): string[] {
  return links.flatMap(({ to }) => (to.length === 1 ? to : []));
}

/** The destination's own order, and an object before the paths into it. */
function inWritingOrder(links: Link[], context: PairContext): Link[] {
  const position = new Map(
    [...context.fields.destination.keys()].map((name, index) => [name, index]),
  );
  const rank = ({ to: [name = ''] }: Link): number => position.get(name) ?? 0;
  return links.sort((a, b) => rank(a) - rank(b) || a.to.length - b.to.length);
}
