import { declaredTypes } from '../../config/decorators/jmap-type.js';
import { decoratedFields } from '../../config/decorators/metadata.js';
import type { TypesRule } from '../../config/model.js';
import type { Report } from '../../errors/diagnostics.js';
import { cached } from '../../runtime/cached.js';
import { type Class, nameOf, resolveThunk } from '../../runtime/class.js';
import { describe } from '../../runtime/failures.js';
import { type FieldType, sameType, UNKNOWN } from '../field-type.js';
import { parseTypeSpec } from '../parse-type.js';
import type { Reader } from './reader.js';

/** `api.types`. */
export function profileTypesReader(rules: readonly TypesRule[], report: Report): Reader {
  const byClass = new Map<Class, Map<string, FieldType>>();
  for (const { owner, types } of rules) {
    const known = cached(byClass, owner, () => new Map());
    for (const [name, spec] of Object.entries(types)) {
      const type = parseDeclared(spec, `${nameOf(owner)}.${name}`, report);
      if (!sameType(known.get(name) ?? type, type)) {
        report(
          'DUPLICATE_RULE',
          `types() gives ${nameOf(owner)}.${name} two different types. Keep one.`,
        );
      }
      known.set(name, type);
    }
  }
  return {
    fields: (owner) => Array.from(byClass.get(owner) ?? [], ([name, type]) => ({ name, type })),
  };
}

/** `@JMapType` gives a type; our other decorators only name a field. */
export function decoratorTypesReader(report: Report): Reader {
  return {
    fields(owner) {
      const types = declaredTypes.own(owner);
      return decoratedFields.own(owner).map((name) => {
        const declared = types.findLast(({ field }) => field === name);
        const spec = declared && resolveThunk(declared.type);
        const type = declared
          ? (parseTypeSpec(spec) ?? parseDeclared(spec, `${nameOf(owner)}.${name}`, report))
          : UNKNOWN;
        return { name, type };
      });
    },
  };
}

export function parseDeclared(spec: unknown, subject: string, report: Report): FieldType {
  const type = parseTypeSpec(spec);
  if (type) return type;
  report(
    'INVALID_CONFIGURATION',
    `The type given for ${subject} is ${describe(spec)}, which is no type. Use a class, an enum, [T], ` +
      'setOf, mapOf, recordOf, shapeOf or unionOf; if you did, look for a circular import.',
  );
  return UNKNOWN;
}
