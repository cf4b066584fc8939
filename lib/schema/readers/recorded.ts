import { isRecordedSpec, recordOfClass } from '../../config/recorded-types.js';
import type { Report } from '../../errors/diagnostics.js';
import { type Class, nameOf, resolveThunk } from '../../runtime/class.js';
import { specsOfShape } from '../shapes.js';
import { parseDeclared } from './declared.js';
import type { FieldFact, Reader } from './reader.js';

/** What `npx jmapper types` has recorded of a class. */
export function recordedReader(report: Report): Reader {
  return {
    fields(owner) {
      const record = recordOfClass(owner);
      return record
        ? factsOf(owner, Object.entries({ ...record.fields(), ...record.hidden?.() }), report)
        : [];
    },
  };
}

/** The fields of `shapeOf`, and of a recorded interface. */
export function shapeReader(report: Report): Reader {
  return { fields: (owner) => factsOf(owner, specsOfShape(owner), report) };
}

function factsOf(owner: Class, specs: readonly [string, unknown][], report: Report): FieldFact[] {
  return specs.map(([name, spec]) => ({
    name,
    type: parseDeclared(resolveThunk(spec), `${nameOf(owner)}.${name}`, report),
    isOptional: isRecordedSpec(spec) && spec.is === 'optional',
  }));
}
