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
export { isThenable, locate } from './failures.js';
export { copyJson, copyUntyped } from './free-form.js';
export {
  construct,
  fromFactory,
  idText,
  notPromise,
  ownValue,
  refuseSubtype,
  through,
  unchanged,
  unknownSubtype,
} from './objects.js';
export { callIfSent, isPresent, withoutDefaults } from './patches.js';
export { chain, drive, pendingAt, writeWhenReady } from './promises.js';
export { toBigInt, toBoolean, toDate, toMember, toNumber, toText } from './scalars.js';
export { enter } from './trail.js';
export {
  commit,
  isOtherKey,
  markChanged,
  updatable,
  refill,
  stage,
  stageByKey,
  stageContents,
} from './updates.js';
