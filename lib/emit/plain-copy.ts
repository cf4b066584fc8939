import type { Bag } from '../runtime/class.js';
import { js, property } from './code.js';
import { evaluate } from './evaluate.js';

/**
 * A function that copies an object's own fields into a plain one, and hands the objects in `names` to `convert`.
 * Each class has its own, so that the engine sees one kind of object in it.
 */
export function compilePlainCopy(
  names: readonly string[],
  convert: (value: Bag) => unknown,
): (object: Bag) => unknown {
  const fields = names.map((name) => property(js`copy`, name));
  const code = js`return function toPlain(object) {
    if (object.toJSON !== undefined) return object;
    const copy = { ...object };
    ${fields.map((field) => js`if (typeof ${field} === "object" && ${field} !== null) ${field} = convert(${field});`)}
    return copy;
  };`;
  return evaluate(['convert'], String(code))(convert) as (object: Bag) => unknown;
}
