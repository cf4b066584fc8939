// Expressions that test a value's type.
import type { ValuePlan } from '../plan/plan.js';
import { isPlainObject } from '../runtime/class.js';
import type { FieldType, ScalarName } from '../schema/field-type.js';
import { isShape } from '../schema/shapes.js';
import { type Code, joined, js } from './code.js';
import type { Unit } from './unit.js';

/** A quick test for values that need no conversion, where the plan has one. */
export function alreadyFits(plan: ValuePlan, value: Code): Code | undefined {
  if (plan.kind === 'scalar') return isScalar(plan.to, value);
  if (plan.kind === 'choice') {
    const takesFitting = plan.cases.some(
      ({ type }) =>
        type.kind === 'scalar' &&
        plan.otherwise.kind === 'scalar' &&
        type.name === plan.otherwise.to,
    );
    const isPlain = plan.isUnexpected && plan.otherwise.kind === 'scalar' && !takesFitting;
    return isPlain ? alreadyFits(plan.otherwise, value) : undefined;
  }
  const simple = ['string', 'number', 'boolean', 'Date'] as const;
  return plan.kind === 'untyped'
    ? joined([...simple.map((name) => isScalar(name, value)), js`${value} === null`], js` || `)
    : undefined;
}

/**
 * NaN and invalid Dates fail the test: other libraries make them of bad input. Infinity fails it too,
 * and the conversion lets that through. For numbers and booleans, `typeof` is slower in V8.
 */
function isScalar(name: ScalarName, value: Code): Code {
  switch (name) {
    case 'Date':
      return js`(${isExactly(value, js`Date`)} && ${value}.getTime() === ${value}.getTime())`;
    case 'number':
      return js`Number.isFinite(${value})`;
    case 'boolean':
      return js`(${value} === true || ${value} === false)`;
    case 'string':
    case 'bigint':
      return js`typeof ${value} === ${name}`;
  }
}

export function hasType(type: FieldType, value: Code, unit: Unit): Code {
  if (type.kind === 'scalar') {
    if (type.name === 'number') return js`(typeof ${value} === "number" && ${value} === ${value})`;
    return type.name === 'Date' ? js`${value} instanceof Date` : isScalar(type.name, value);
  }
  if (type.kind === 'class' && !isShape(type.class))
    return js`${value} instanceof ${unit.class(type.class)}`;
  if ('item' in type) {
    const container = type.kind === 'list' && type.container === 'set' ? 'set' : type.kind;
    const isOpen = type.item.kind === 'unknown' || type.item.kind === 'json';
    const test = isOpen ? js`true` : hasType(type.item, js`item`, unit);
    return unit.call('holdsAll', value, container, js`(item) => ${test}`);
  }
  return js`${unit.reference(isPlainObject, 'isPlainObject')}(${value})`;
}

/** Tests a value's own class. With `?.`, V8 would check the value's shape again at the next read. */
export function isExactly(value: Code, type: Code): Code {
  return js`(${value} !== null && ${value} !== undefined && ${value}.constructor === ${type})`;
}
