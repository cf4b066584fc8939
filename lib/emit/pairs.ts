import type { PairPlan } from '../plan/plan.js';
import { pairName } from '../rules/pair.js';
import type { Tracking } from '../runtime/trail.js';
import { type Code, joined, js, type Part } from './code.js';
import { emitCreate, waitsOnlyAtEnd } from './create.js';
import { Frame } from './frame.js';
import { emitSubtypes } from './subtypes.js';
import type { Unit } from './unit.js';
import { emitUpdate } from './update.js';
import { isUpdate, type Variant } from './variant.js';

/** The function for one variant of one pair. Its caller, or else `guard`, has checked the source. */
export function emitPair(
  unit: Unit,
  name: Code,
  pair: PairPlan,
  variant: Variant,
  guard?: (parameters: Code) => Code,
): Code {
  const frame = new Frame(unit, variant);
  const body = js`${emitSubtypes(pair, frame)}
    ${variant.operation === 'stage' && js`const entered = trail;`}
    ${emitTracking(pair, frame)}
    ${isUpdate(variant) ? emitUpdate(pair, frame) : emitCreate(pair, frame)}`;
  const given = {
    create: undefined,
    patch: undefined,
    rebuild: js`previous`,
    fill: js`destination`,
    update: js`destination`,
    stage: js`destination`,
  };
  const parameters = variant.unary
    ? [js`source`]
    : [js`source, context, trail`, given[variant.operation]];
  const signature = joined(parameters);
  const statements = js`${variant.unary && js`let context, trail;`}
    ${frame.locating(body, pairName(pair))}`;
  if (!variant.async || waitsOnlyAtEnd(pair, variant)) {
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
    return ${unit.call('drive', js`${steps}(${signature})`)};
  }`;
}

function emitTracking(pair: PairPlan, { unit, variant }: Frame): Part {
  if (!pair.tracked && !variant.tracked) return undefined;
  const tracking: Tracking = { pair, mode: pair.body.cycles, maxDepth: unit.linker.maxDepth };
  return js`trail = ${unit.call('enter', js`trail`, js`source`, unit.reference(tracking, 'tracking'))};
    if (trail.revisited) return trail.destination;`;
}
