// Everything that generated code may call, under the names that it uses.
export {
  holdsAll,
  isMany,
  mapToMap,
  mapToRecord,
  toItems,
  toSet,
  withoutAbsent,
} from './collections.js';
export { failAt, isThenable, locate } from './failures.js';
export { copyJson, copyUntyped } from './free-form.js';
export {
  asInstanceOf,
  asValue,
  byGetter,
  construct,
  fromFactory,
  heldSubtype,
  idText,
  notPromise,
  ownValue,
  propsOf,
  refuseSubtype,
  through,
  unchanged,
  unknownSubtype,
} from './objects.js';
export { callIfSent, callOnSent, callWithAll, checkComplete } from './patches/calls.js';
export { hasNeeds, isPresent, withoutDefaults } from './patches/sent.js';
export { chain, drive, pendingAt, writeWhenReady } from './promises.js';
export { toBigInt, toBoolean, toDate, toMember, toNumber, toText } from './scalars.js';
export { enter } from './trail.js';
export { copyOf, isFixed, refreeze } from './updates/copies.js';
export { namesNewInput, rebuildByFactory, requireSameInput } from './updates/factories.js';
export { stageByKey } from './updates/keyed-items.js';
export { asConstructed, rebuildByArguments } from './updates/rebuild.js';
export {
  commit,
  fillManaged,
  holds,
  isOtherKey,
  markChanged,
  releaseRelation,
  stage,
  stageContents,
  updatable,
} from './updates/staged.js';
export { startUndo, undone } from './updates/undo.js';

export { isHeldBy } from './updates/state.js';
export { withoutNulls } from './updates/without-nulls.js';
export { passOver } from './rejections.js';
