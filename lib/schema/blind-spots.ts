// Signs that a class has fields which the mapper cannot see.
import { decoratedFields } from '../config/decorators/metadata.js';
import { recordOfClass } from '../config/recorded-types.js';
import { type Class, lineage } from '../runtime/class.js';
import type { Probe } from './probe.js';
import { isMappedType } from './readers/reader.js';
import { hasOpenResult } from './readers/zod.js';
import { isShape } from './shapes.js';

/** Why some of a class's fields are not known. */
export type BlindSpot = 'old target' | 'throwing constructor' | 'stale record' | 'schema transform';

export function blindSpotOf(
  type: Class,
  { keys, isOrmModel }: Probe,
  known: ReadonlyMap<string, unknown>,
): BlindSpot | undefined {
  const record = recordOfClass(type);
  if (record) {
    const listed = { ...record.fields(), ...record.hidden?.() };
    const isNew = (name: string): boolean => !Object.hasOwn(listed, name);
    return !record.skipped && [...(keys?.keys() ?? [])].some(isNew) ? 'stale record' : undefined;
  }
  if (hasOpenResult(type)) return 'schema transform';
  if (isOrmModel || isShape(type)) return undefined;
  if (!keys)
    return lineage(type)
      .flatMap(namesInText)
      .some((name) => !known.has(name))
      ? 'throwing constructor'
      : undefined;
  // Only a class field, or a constructor's parameter, is there without a value.
  if (type.length === 0 && [...keys.values()].includes(undefined)) return undefined;
  const isUndefined = (name: string): boolean =>
    !keys.has(name) &&
    !(name in (type.prototype as object)) &&
    lineage(type).some(
      (owner) =>
        !isMappedType(owner) &&
        (decoratedFields.own(owner).includes(name) ||
          Reflect.hasOwnMetadata('design:type', owner.prototype as object, name)),
    );
  return [...known.keys()].some(isUndefined) ? 'old target' : undefined;
}

/** A rough reading of a class's text, good enough to tell that it has no public field but those known. */
function namesInText(type: Class): string[] {
  const text = Function.prototype.toString
    .call(type)
    .replace(/\/\*[^]*?\*\/|\/\/.*|"[^"\n]*"|'[^'\n]*'|`[^`]*`/g, '');
  let depth = 0;
  const members = text.replace(/[^]/g, (character) => {
    if ('{(['.includes(character)) depth++;
    const isKept = depth === 1;
    if ('})]'.includes(character)) depth--;
    return isKept ? character : depth === 1 ? '()' : '';
  });
  const found = [
    ...text.matchAll(/\bthis\.([\w$]+)\s*=(?!=)/g),
    ...members.matchAll(/(?<=[{;\n]\s*)([\w$]+)(?=\s*[=;])/g),
  ];
  return found.flatMap(([, name]) => (name === undefined || name.startsWith('__') ? [] : name));
}
