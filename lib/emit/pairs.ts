import type { FieldPlan, PairPlan } from '../plan/plan.js';
import { pairName } from '../rules/pair.js';
import { type Code, joined, js, type Part } from './code.js';
import { emitCreate, waitsOnlyAtEnd } from './create.js';
import { Frame } from './frame.js';
import { emitSubtypes } from './subtypes.js';
import { signals, withTracking } from './tracking.js';
import type { Unit } from './unit.js';
import { emitUpdate } from './update.js';
import { hasExisting, isUpdate, type Operation, type Variant } from './variant.js';

/** The parameters after `source, context, trail`. */
const GIVEN: Readonly<Record<Operation, Part>> = {
  create: undefined,
  patch: undefined,
  rebuild: js`previous`,
  fill: js`destination`,
  update: js`destination, undo`,
  stage: js`destination, undo`,
};

/** The function for one variant of one pair. Its caller, or else `guard`, has checked the source. */
export function emitPair(
  unit: Unit,
  name: Code,
  pair: PairPlan,
  variant: Variant,
  guard?: (parameters: Code) => Code,
): Code {
  const frame = new Frame(unit, withTracking(pair, variant));
  const body = js`${emitSubtypes(pair, frame)}
    ${isUpdate(variant) ? emitUpdate(pair, frame) : emitCreate(pair, frame)}`;
  const signature = variant.unary
    ? js`source`
    : joined([js`source, context, trail`, GIVEN[variant.operation]]);
  const statements = js`${variant.unary && js`let context, trail;`}
    ${pair.body.fields.some(({ read }) => read.kind === 'function' && read.flattened) && js`const flattened = [];`}
    ${frame.locating(body, pairName(pair), js`source`, emitOnFailure(pair, frame))}`;
  if (!variant.async || waitsOnlyAtEnd(pair, frame)) {
    return js`function ${name}(${signature}) {
      ${guard?.(signature)}
      ${statements}
    }`;
  }
  // Declared once: making a generator function for each call costs more than the mapping.
  const steps = unit.helper(
    `${String(name)}Steps`,
    (helper) => js`function* ${helper}(${signature}) {
      let result;
      ${statements}
    }`,
  );
  return js`function ${name}(${signature}) {
    ${guard?.(signature)}
    return ${unit.call('drive', js`${steps}(${signature})`, waitsBeforeReading(pair, variant) ? js`source` : undefined)};
  }`;
}

function emitOnFailure(pair: PairPlan, frame: Frame): Part {
  const { unit, variant } = frame;
  return [
    variant.operation === 'update' && variant.async && js`${frame.settled(js`undo?.stop()`)};`,
    variant.operation === 'update' &&
      js`error = ${unit.call('undone', js`error, destination, undo`)};`,
    signals(frame) && js`trail?.fail(${unit.call('locate', js`error`, js`at`, pairName(pair))});`,
  ];
}

function waitsBeforeReading({ body }: PairPlan, variant: Variant): boolean {
  const isAwaited = ({ when, write }: FieldPlan): boolean =>
    !!when || (hasExisting(variant) && !!write[0].isKey);
  return body.before.length > 0 || body.construction.kind !== 'new' || body.fields.some(isAwaited);
}
