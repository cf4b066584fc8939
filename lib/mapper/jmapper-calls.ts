// The call forms that JMapper and RelationalJMapper share.
import type { FieldFilter } from '../emit/variant.js';
import { MappingError } from '../errors/errors.js';
import { isObject } from '../runtime/class.js';
import { describe } from '../runtime/failures.js';

/** Which fields take part in a call, by whether they are null. */
export enum MappingType {
  ALL_FIELDS = 'ALL_FIELDS',
  ONLY_VALUED_FIELDS = 'ONLY_VALUED_FIELDS',
  ONLY_NULL_FIELDS = 'ONLY_NULL_FIELDS',
}

/** Which of a call's two objects may be null, in which case it returns null. */
export enum NullPointerControl {
  ALL = 'ALL',
  SOURCE = 'SOURCE',
  DESTINATION = 'DESTINATION',
  NOT_ANY = 'NOT_ANY',
}

/** The modes of a call that creates. */
export type CreateModes =
  [] | [source: MappingType] | [control: NullPointerControl, source: MappingType];

/** The modes of a call that enriches a destination. */
export type EnrichModes =
  | []
  | [destination: MappingType, source: MappingType]
  | [control: NullPointerControl, destination: MappingType, source: MappingType];

const FILTERS: ReadonlyMap<unknown, FieldFilter> = new Map([
  [MappingType.ALL_FIELDS, 'all'],
  [MappingType.ONLY_VALUED_FIELDS, 'valued'],
  [MappingType.ONLY_NULL_FIELDS, 'null'],
]);

export interface Call {
  readonly enriches: boolean;
  readonly source: unknown;
  readonly destination: unknown;
  readonly sourceFilter: FieldFilter;
  readonly destinationFilter: FieldFilter;
  readonly control: NullPointerControl;
}

export function parseCall(args: readonly unknown[], defaultControl: NullPointerControl): Call {
  const enriches = args.length > 1 && typeof args[1] !== 'string';
  const modes = args.slice(enriches ? 2 : 1);
  const typeCount = enriches ? 2 : 1;
  const control = (modes.length > typeCount ? modes.shift() : defaultControl) as NullPointerControl;
  const filters = modes.map((mode) => FILTERS.get(mode));
  if (
    !Object.hasOwn(NullPointerControl, control) ||
    filters.includes(undefined) ||
    ![0, typeCount].includes(filters.length)
  ) {
    throw new MappingError('INVALID_ARGUMENT', {
      reason: `the arguments (${args.map(describe).join(', ')}) fit no form of this call`,
      fix: 'Pass (source, control?, sourceType?) or (destination, source, control?, destinationType?, sourceType?).',
    });
  }
  const [source, destination] = enriches ? [args[1], args[0]] : [args[0]];
  return {
    enriches,
    source,
    destination,
    control,
    sourceFilter: filters.at(-1) ?? 'all',
    destinationFilter: (enriches && filters[0]) || 'all',
  };
}

/** The answer of a call that maps nothing: by its modes, or since an object is null. */
export function earlyResult(call: Call): { readonly result: unknown } | undefined {
  const { enriches, source, destination, control } = call;
  if (call.sourceFilter === 'null' && !enriches) return { result: null };
  if (call.sourceFilter === 'null' && call.destinationFilter === 'null')
    return { result: destination };
  const guards = (side: NullPointerControl): boolean =>
    control === side || control === NullPointerControl.ALL;
  const lacksSource = source === null || source === undefined;
  const lacksDestination = enriches && (destination === null || destination === undefined);
  const guardsSource = enriches
    ? guards(NullPointerControl.SOURCE)
    : control !== NullPointerControl.NOT_ANY;
  if ((lacksSource && guardsSource) || (lacksDestination && guards(NullPointerControl.DESTINATION)))
    return { result: null };
  if (!lacksSource && (!enriches || isObject(destination))) return undefined;
  throw new MappingError('INVALID_ARGUMENT', {
    reason: lacksSource
      ? `the source is ${describe(source)}`
      : `the destination is ${describe(destination)}`,
    fix: 'Pass an object, or a NullPointerControl that covers it.',
  });
}
