// The trail, which finds cycles and shared objects.
import type { PairPlan } from '../plan/plan.js';
import type { Tracking } from '../runtime/trail.js';
import { js, type Part } from './code.js';
import type { Frame } from './frame.js';
import { hasExisting, type Variant } from './variant.js';

/** `cycles('preserve')` holds for all that is nested, so all of it keeps a trail. */
export function withTracking({ body }: PairPlan, variant: Variant): Variant {
  return body.cycles === 'preserve' ? { ...variant, tracked: true } : variant;
}

export function isTracked(pair: PairPlan, { variant }: Frame): boolean {
  return pair.tracked || variant.tracked === true;
}

/** Whether other branches of the call may wait for this object. */
export function signals({ variant }: Frame): boolean {
  return variant.async === true && variant.tracked === true;
}

export function emitEnter(pair: PairPlan, frame: Frame): Part {
  if (!isTracked(pair, frame)) return undefined;
  const { unit } = frame;
  const { maxDepth } = unit.linker;
  const tracking: Tracking = {
    pair: pair.identity,
    mode: pair.body.cycles,
    maxDepth,
    recurses: pair.tracked,
    signals: signals(frame),
  };
  return js`trail = ${unit.call('enter', js`trail`, js`source`, unit.reference(tracking, 'tracking'), hasExisting(frame.variant) ? frame.existing : undefined)};
    if (trail.revisited) return trail.destination;`;
}

export function emitMade(pair: PairPlan, frame: Frame): Part {
  return isTracked(pair, frame) && js`trail.destination = destination;`;
}

export function emitFinish(frame: Frame): Part {
  return signals(frame) && js`trail.finish();`;
}
