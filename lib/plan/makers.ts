// What a field's function has at hand, and so may return or spread.
import type { UserFunction } from '../config/user-function.js';
import type { Maker } from '../rules/choice/question.js';
import { keysOfLiterals, readsOf } from '../rules/function-text.js';
import type { Class } from '../runtime/class.js';
import { type FieldType, heldClasses } from '../schema/field-type.js';
import type { Field } from '../schema/field.js';
import type { PairContext } from './context.js';
import type { Link } from './links/link.js';

/** `input` is the type that a `convert` gets. */
export function makerOf(
  link: Link,
  input: FieldType,
  { source, scope, fields }: PairContext,
): Maker {
  const { from, convert } = link;
  const calls = [from, convert].filter((it) => typeof it === 'function');
  if (source === Object && scope.maker && calls.length === 0)
    return { ...scope.maker, isDirect: false };
  const neighbours =
    typeof from === 'function' && !link.candidates
      ? classesReadBy(from, fields.source)
      : convert && input.kind !== 'unknown'
        ? heldClasses(input)
        : [...fields.source.values()].flatMap((field) => heldClasses(field.type));
  return { neighbours, ownKeys: calls.flatMap(keysOfLiterals), isDirect: true };
}

/** The classes in the fields that a function may read. A getter may read any other. */
export function classesReadBy(call: UserFunction, fields: ReadonlyMap<string, Field>): Class[] {
  const mayRead = readsOf(call);
  const all = [...fields.values()];
  const read = all.filter((field) => mayRead(field.name));
  return (read.every((field) => field.writable) ? read : all).flatMap(({ type, variants }) => [
    ...heldClasses(type),
    ...(variants?.classes.values() ?? []),
  ]);
}
