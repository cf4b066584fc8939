// For the file that `npx jmapper types` writes, and not for use by hand.
export {
  checkFields,
  fromPackage,
  namedShape,
  optional,
  recordClass,
  recordPackageClass,
  recordRow,
  unknownType,
  type UpToDate,
  valueType,
} from './config/recorded-types.js';
export { mapOf, recordOf, setOf, shapeOf, type TypeSpec, unionOf } from './config/type-spec.js';
