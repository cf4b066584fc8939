import type { ConversionRule } from '../../config/class-rules.js';
import { otherSide, type Side } from '../../rules/pair.js';
import { type Class, nameOf } from '../../runtime/class.js';
import type { PairContext } from '../context.js';
import type { HeldConversion, Link } from './link.js';

/** Gives each link its first matching conversion: XML and API before decorators, the configured class first. */
export function attachConversions(
  links: readonly Link[],
  configured: Side,
  context: PairContext,
): Link[] {
  const { book } = context.planning.catalog;
  const sides =
    context.source === context.destination ? [configured] : [configured, otherSide(configured)];
  const sets = sides.map((side) => ({ side, ...book.of(context[side]) }));
  const held = (['external', 'decorated'] as const).flatMap((form) =>
    sets.flatMap((set) =>
      set[form].flatMap(({ conversions }) => conversions.map((rule) => ({ rule, side: set.side }))),
    ),
  );
  if (held.length === 0) return [...links];

  const applies = (rule: ConversionRule, link: Link): boolean =>
    covers(rule.from, sourceName(link)) && covers(rule.to, link.to.at(-1));
  const attached = links.map((link): Link => {
    const conversion =
      (link.convert ?? link.converter) ? undefined : held.find(({ rule }) => applies(rule, link));
    if (!conversion) return link;
    const { body, where = link.where } = conversion.rule;
    return body.kind === 'converter'
      ? { ...link, converter: body, where }
      : { ...link, conversion };
  });
  for (const { rule, side } of held) {
    // One of a there-and-back pair of conversions is idle in each direction, and that is no mistake.
    const isWayBack = (link: Link): boolean =>
      !!(link.conversion ?? link.converter) &&
      covers(rule.to, sourceName(link)) &&
      covers(rule.from, link.to.at(-1));
    if (attached.some((link) => applies(rule, link) || isWayBack(link))) continue;
    if (mayServeElsewhere({ rule, side }, context)) continue;
    const place = rule.where ? ` (${rule.where})` : '';
    context.warn(
      'UNUSED_RULE',
      `conversion '${rule.name}' of ${nameOf(context[side])}${place} matches no pair of related fields, so it never runs. Its from must name a source field, and its to the destination field that this one goes with.`,
    );
  }
  return attached;
}

/** A class's conversions are for all the pairs that it is known to be in, and not for each. */
function mayServeElsewhere({ rule, side }: HeldConversion, context: PairContext): boolean {
  const { book, mappings } = context.planning.catalog;
  const holder = context[side];
  const peers = book.peersOf(holder).map((peer) => book.names.resolve(peer) ?? Object);
  const pairs = [
    ...mappings.all.filter((it) => it.source === holder || it.destination === holder),
    ...peers.flatMap((peer) => [
      { source: peer, destination: holder },
      { source: holder, destination: peer },
    ]),
  ];
  const offers = (type: Class, names: readonly string[]): boolean =>
    type === Object || [...context.planning.fieldsOf(type).keys()].some((it) => covers(names, it));
  return pairs.some(
    ({ source, destination }) =>
      (source !== context.source || destination !== context.destination) &&
      offers(source, rule.from) &&
      offers(destination, rule.to),
  );
}

function sourceName(link: Link): string | undefined {
  return typeof link.from === 'function' ? link.fromName : link.from.at(-1);
}

function covers(names: readonly string[], name: string | undefined): boolean {
  return name !== undefined && (names.length === 0 || names.includes(name));
}
