import { checkChoice, checkOptions } from '../../config/arguments.js';
import {
  MappingDirection,
  mappingFields,
  type MappingFieldOptions,
} from '../../config/decorators/mapping.js';
import { didYouMean } from '../../errors/did-you-mean.js';
import { type Class, lineage, nameOf } from '../../runtime/class.js';
import { fieldName, type PairContext } from '../context.js';
import type { Link } from '../links/link.js';
import type { ConverterUse } from '../named-converters.js';
import { splitPath } from '../paths.js';
import { otherSide, type Side } from '../plan.js';
import { markFor } from './marks.js';

/** What the `@MappingField`s of a pair's classes give, and the fields that they keep from matching by name. */
export interface FieldMappings {
  readonly links: readonly Link[];
  readonly withheld: Readonly<Record<Side, readonly string[]>>;
}

const DIRECTION = { source: MappingDirection.Outgoing, destination: MappingDirection.Incoming };
const WHOLE_SOURCE = 'this';

export function readFieldMappings(context: PairContext): FieldMappings {
  const [incoming, outgoing] = [readSide('destination', context), readSide('source', context)];
  const isTaken = ({ to }: Link): boolean =>
    incoming.links.some((link) => link.to.join() === to.join());
  return {
    links: [...incoming.links, ...outgoing.links.filter((link) => !isTaken(link))],
    withheld: { source: outgoing.withheld, destination: incoming.withheld },
  };
}

/** Each field's entries, from the nearest class that has some for it. */
export function entriesOf(type: Class): Map<string, MappingFieldOptions[]> {
  const entries = new Map<string, MappingFieldOptions[]>();
  for (const own of lineage(type)
    .reverse()
    .map((owner) => mappingFields.own(owner))) {
    for (const { field } of own)
      entries.set(
        field,
        own.filter((it) => it.field === field).map((it) => it.options),
      );
  }
  return entries;
}

export function converterOf({ mapper, param = [] }: MappingFieldOptions): ConverterUse | undefined {
  return mapper === undefined ? undefined : { name: mapper, params: [param].flat() };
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
  else context.warn(problem);
  return undefined;
}
