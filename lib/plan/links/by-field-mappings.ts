import { checkChoice, checkOptions } from '../../config/arguments.js';
import { MappingDirection, type MappingFieldOptions } from '../../config/decorators/mapping.js';
import { didYouMean } from '../../errors/did-you-mean.js';
import { converterOf, entriesOf } from '../../rules/conventions/field-entries.js';
import { markFor } from '../../rules/conventions/marks.js';
import { fieldName, otherSide, type Side } from '../../rules/pair.js';
import { splitPath } from '../../rules/paths.js';
import { nameOf } from '../../runtime/class.js';
import type { PairContext } from '../context.js';
import type { FieldMappings, Link } from './link.js';

const DIRECTION = { source: MappingDirection.Outgoing, destination: MappingDirection.Incoming };
const WHOLE_SOURCE = 'this';

export function readFieldMappings(context: PairContext): FieldMappings {
  const incoming = readSide('destination', context);
  const outgoing = readSide('source', context);
  const isTaken = ({ to }: Link): boolean =>
    incoming.links.some((link) => link.to.join() === to.join());
  return {
    links: [...incoming.links, ...outgoing.links.filter((link) => !isTaken(link))],
    withheld: { source: outgoing.withheld, destination: incoming.withheld },
  };
}

function readSide(side: Side, context: PairContext): { links: Link[]; withheld: string[] } {
  const entries = entriesOf(context[side]);
  const mark = markFor(context, side, context.report);
  const unannotated =
    mark?.mapNotAnnotatedFields === false
      ? [...context.fields[side].keys()].filter((name) => !entries.has(name))
      : [];
  const [links, withheld] = [[] as Link[], unannotated];

  for (const [own, all] of entries) {
    const role = `@MappingField on ${fieldName(context[side], own)}`;
    const here = all.filter((options) => {
      const { value, direction = MappingDirection.Both } = options;
      checkOptions(options, ['value', 'direction', 'mapper', 'param'], role, context.report);
      checkChoice(
        direction,
        Object.values(MappingDirection),
        `The direction of ${role}`,
        context.report,
      );
      return (
        direction === DIRECTION[side] ||
        (direction === MappingDirection.Both && (side === 'destination' || value !== WHOLE_SOURCE))
      );
    });
    // A one-way rename leaves the other way to the field's own name; a one-way field stays one-way.
    if (here.length > 0 || all.every(({ value }) => value === undefined)) withheld.push(own);
    const isNamedPeer = (mark?.peers[otherSide(side)].length ?? 0) > 0;
    links.push(
      ...here.flatMap((options) => toLink(own, options, side, isNamedPeer, context) ?? []),
    );
  }
  return { links, withheld };
}

function toLink(
  own: string,
  options: MappingFieldOptions,
  side: Side,
  isNamedPeer: boolean,
  context: PairContext,
): Link | undefined {
  const other = otherSide(side);
  const isWhole = options.value === WHOLE_SOURCE;
  const path =
    isWhole || options.value === undefined
      ? [own]
      : splitPath(options.value, context.fields[other]);
  const link = { origin: 'class rule', converter: converterOf(options) } as const;
  if (isWhole && side === 'destination') return { ...link, from: [], to: [own] };

  const [first = ''] = path;
  const counterpart = context.fields[other].get(first);
  if (
    context[other] === Object ||
    (counterpart && (options.value !== undefined || !counterpart.notMapped))
  ) {
    return side === 'destination'
      ? { ...link, from: path, to: [own] }
      : { ...link, from: isWhole ? [] : [own], to: path };
  }
  if (options.value === undefined) return undefined;
  const problem = `${fieldName(context[side], own)} goes with '${first}', but ${nameOf(context[other])} has no such field.${didYouMean(first, context.fields[other].keys())}`;
  // A mapping to any class has to put up with classes that lack a field.
  if (isNamedPeer) context.report('UNKNOWN_FIELD', problem);
  else if (!isDecided(own, side, context))
    context.warn(
      'UNUSED_RULE',
      `${problem} Correct it, or ${side === 'source' ? 'ignoreSource' : 'ignore'}('${own}') in a mapping of this pair.`,
    );
  return undefined;
}

/** Whether a profile has said what becomes of the field in this pair. */
function isDecided(name: string, side: Side, { recipe }: PairContext): boolean {
  if (recipe.kind !== 'declared') return false;
  const { fields, ignored, ignoredSource } = recipe.rules;
  return side === 'source'
    ? ignoredSource.includes(name) || fields.some((rule) => rule.from === name)
    : ignored.includes(name) || fields.some((rule) => rule.destination === name);
}
