import type { Warn } from '../../errors/warnings.js';
import { type Class, nameOf } from '../../runtime/class.js';
import { innermost } from '../../schema/field-type.js';
import { hides, transforms } from '../guards.js';
import { fieldName, pairName } from '../pair.js';
import { declared } from '../recipe.js';
import type { Known } from './question.js';
import { shapeOf } from './shape.js';

/** Warns where a plain object in a field of unknown type would go past some rule. `field` holds a `destination`. */
export function warnOfUnknownSource(
  field: string,
  destination: Class,
  known: Known,
  warn: Warn,
): void {
  const { catalog, schema } = known;
  const fields = new Map([[destination, field]]);
  for (const [type, name] of fields) {
    if (catalog.declaredFor(Object, type)) continue;
    const mappings = catalog.mappings.into(type);
    const ruled = mappings.filter((rules) => transforms(declared(rules)) || hides(rules, schema));
    const [first] = ruled;
    const fix = `Declare the type of the source field with @JMapType or api.types, or declare api.mapping(Object, ${nameOf(type)}).`;
    if (first && mappings.length > 1) {
      warn(
        'UNKNOWN_SOURCE_TYPE',
        `the source field has no known type, and several mappings lead to ${nameOf(type)}, so a plain object there ` +
          `is copied by name, without the rules of ${ruled.map(pairName).join(' or ')}. ${fix}`,
        name,
      );
    } else if (first && shapeOf(declared(first), known).isAlike) {
      warn(
        'UNKNOWN_SOURCE_TYPE',
        `the source field has no known type, and a plain object there could be a ${nameOf(first.source)} or a ${nameOf(type)}, ` +
          `so of ${pairName(first)} only when and ignore hold, and no function runs. ${fix}`,
        name,
      );
    }
    // A class with no mapping is filled by name, so its own fields have no known source either.
    if (mappings.length > 0 || schema.of(type).isValue) continue;
    for (const inner of schema.of(type).fields.values()) {
      const held = innermost(inner.type);
      if (held.kind === 'class' && inner.writable && !fields.has(held.class))
        fields.set(held.class, fieldName(type, inner.name));
    }
  }
}
