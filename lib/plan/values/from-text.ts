import { type Bag, type Class, hasMethod } from '../../runtime/class.js';
import { invalid } from '../../runtime/failures.js';
import { isOpaque, keyOf } from '../../runtime/orm-values.js';
import { attempt } from '../../runtime/promises.js';
import { DECIMAL, toText } from '../../runtime/scalars.js';
import { plainDigits } from '../../runtime/value-objects.js';
import { byTable } from './formats.js';
import { isOpen, type ValueBuilder } from './site.js';

const OBJECT_ID = /^[\da-f]{24}$/i;

interface Reading {
  readonly expected: string;
  readonly pattern: RegExp;
  readonly make: (text: string) => unknown;
}

/** Valid text fills an `ObjectId`, a `Decimal128` or a Decimal. */
export const fromTextValue: ValueBuilder = (from, to) => {
  const reading = to.kind === 'class' ? readingOf(to.class) : undefined;
  if (to.kind !== 'class' || !reading) return undefined;
  const mayBeText =
    from.kind === 'scalar'
      ? !['boolean', 'Date'].includes(from.name)
      : isOpen(from) ||
        (from.kind === 'class' && (from.byKey === true || readingOf(from.class) !== undefined));
  if (!mayBeText) return undefined;
  const { expected, pattern, make } = reading;
  const read = (value: unknown): unknown => {
    if (value instanceof to.class) return value;
    const text = toText(keyOf(value))?.trim();
    if (!text) return undefined;
    const made = pattern.test(text) ? attempt(() => make(text)) : undefined;
    if (made === undefined) throw invalid(expected, text, 'other text');
    return made;
  };
  return byTable(read, { kind: 'value', isData: () => false });
};

function readingOf(type: Class): Reading | undefined {
  const prototype = type.prototype as Bag;
  if (!isOpaque(prototype)) return undefined;
  const construct = (text: string): unknown => Reflect.construct(type, [text]);
  const expected = 'a decimal such as 12.5';
  if (prototype._bsontype === 'ObjectId')
    return { expected: 'an id of 24 hex digits', pattern: OBJECT_ID, make: construct };
  if (prototype._bsontype === 'Decimal128')
    return {
      expected,
      pattern: DECIMAL,
      make: (text) => (type as unknown as { fromString(text: string): unknown }).fromString(text),
    };
  // decimal.js, big.js and bignumber.js. Another class with toFixed may take anything.
  const isDecimalLibrary = hasMethod(prototype, 'plus') && hasMethod(prototype, 'toExponential');
  return isDecimalLibrary
    ? {
        expected,
        pattern: DECIMAL,
        make: (text) => construct(plainDigits(text.replace(/^\+/, ''))),
      }
    : undefined;
}
