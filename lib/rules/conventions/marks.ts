// What @Mapping says of a pair.
import { checkOptions } from '../../config/arguments.js';
import { resolveClasses } from '../../config/decorators/jmap.js';
import {
  mappingMarks,
  type MappingOptions,
  namedDestinations,
} from '../../config/decorators/mapping.js';
import type { ClassPair } from '../../config/model.js';
import type { Report } from '../../errors/diagnostics.js';
import { didYouMean } from '../../errors/did-you-mean.js';
import { MappingError } from '../../errors/errors.js';
import { type Class, isSubclass, nameOf } from '../../runtime/class.js';
import { otherSide, type Side } from '../pair.js';

export interface Mark extends Pick<MappingOptions, 'name' | 'mapNotAnnotatedFields'> {
  /** The classes on each side of the marked one. None means any. */
  readonly peers: Readonly<Record<Side, readonly Class[]>>;
}

export function marksOf(type: Class, report: Report): Mark[] {
  return mappingMarks.inherited(type).map((options) => {
    const role = `@Mapping on ${nameOf(type)}`;
    checkOptions(options, ['source', 'target', 'name', 'mapNotAnnotatedFields'], role, report);
    // An undefined class is a circular import, and must not be taken for "any class".
    const classesOf = (key: 'source' | 'target'): Class[] =>
      key in options ? resolveClasses(options[key] ?? [undefined], role, report) : [];
    return { ...options, peers: { source: classesOf('source'), destination: classesOf('target') } };
  });
}

/** The mark on one side's class that covers the other side's. */
export function markFor(pair: ClassPair, side: Side, report: Report): Mark | undefined {
  const other = otherSide(side);
  return marksOf(pair[side], report).find(
    ({ peers }) =>
      peers[other].length === 0 || peers[other].some((peer) => isSubclass(pair[other], peer)),
  );
}

/** The destination of `map(source, name)`: a known class with that name, or the one target of the source's. */
export function destinationNamed(
  name: string,
  source: Class,
  known: Iterable<Class>,
  report: Report,
): Class {
  const classes = new Set([...known, ...namedDestinations.inherited(source)]);
  const takesSource = ({ peers }: Mark): boolean =>
    source === Object ||
    peers.source.length === 0 ||
    peers.source.some((peer) => isSubclass(source, peer));
  const named = (type: Class): Mark[] => marksOf(type, report).filter((mark) => mark.name === name);
  const incoming = [...classes].filter(
    (type) => !isSubclass(source, type) && named(type).some(takesSource),
  );
  const [only, other] = new Set([
    ...incoming,
    ...named(source).flatMap(({ peers }) => peers.destination),
  ]);
  if (only && !other) return only;
  const names = [...classes].flatMap((type) =>
    marksOf(type, report).flatMap((mark) => mark.name ?? []),
  );
  throw new MappingError(other ? 'AMBIGUOUS_MAPPING' : 'MAPPING_NOT_FOUND', {
    pair: `${nameOf(source)} by the name '${name}'`,
    reason:
      only && other
        ? `it fits ${nameOf(only)} and ${nameOf(other)}`
        : 'no @Mapping from that class has the name',
    fix: other
      ? 'Give each its own name.'
      : `Give it with @Mapping({ name }), and list its class in the classes option.${didYouMean(name, names)}`,
  });
}
