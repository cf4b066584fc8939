import { type Bag, classOf, defineKey, isObject, lineage, prototypeOf } from '../class.js';
import { isIterable } from '../collections.js';

const DEEPEST = 4;

/** A source as the functions of an update see it with `nulls: 'skip'`. It is copied only where it has a null. */
export function withoutNulls(source: unknown, depth = 0): unknown {
  if (!isObject(source) || isIterable(source) || depth > DEEPEST || !isCopyable(source))
    return source;
  const fields = Object.getOwnPropertyDescriptors(source);
  let isChanged = false;
  for (const [name, { value }] of Object.entries<{ value?: unknown }>(fields)) {
    const kept = withoutNulls(value, depth + 1) ?? undefined;
    if (Object.is(kept, value)) continue;
    defineKey(fields, name, { ...fields[name], value: kept });
    isChanged = true;
  }
  return isChanged ? Object.create(prototypeOf(source), fields) : source;
}

/** A copy would lack private fields, on which getters and methods then throw. */
function isCopyable(object: Bag): boolean {
  return lineage(classOf(object)).every(
    (type) => !/this\.#|PrivateField|\[native code\]/.test(Function.prototype.toString.call(type)),
  );
}
