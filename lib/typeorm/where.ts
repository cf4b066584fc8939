import { type Bag, isObject, isPlainObject, prototypeOf } from '../runtime/class.js';

/** TypeORM writes a transformer's result into an operator, so a condition that served twice would be transformed twice. */
export function copyOfWhere<Where>(where: Where): Where {
  if (Array.isArray(where)) return where.map(copyOfWhere) as Where;
  const isOperator = isObject(where) && where['@instanceof'] === Symbol.for('FindOperator');
  if (!isOperator && !isPlainObject(where)) return where;
  const entries = Object.entries(where as Bag).map(([name, it]) => [name, copyOfWhere(it)]);
  return Object.setPrototypeOf(Object.fromEntries(entries), prototypeOf(where)) as Where;
}
