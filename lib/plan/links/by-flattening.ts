import type { UserFunction } from '../../config/user-function.js';
import { MappingError } from '../../errors/errors.js';
import { type Holder, pathsOffering } from '../../rules/flattening.js';
import { sourceSpellings } from '../../rules/naming.js';
import { fieldName } from '../../rules/pair.js';
import { type Bag, classOf } from '../../runtime/class.js';
import { toDayText } from '../../runtime/days.js';
import { asObject, ownValue } from '../../runtime/objects.js';
import { chain, mapEach } from '../../runtime/promises.js';
import { Schema } from '../../schema/schema.js';
import type { PairContext } from '../context.js';
import type { Link } from './link.js';

/** The link for a field that the source's own names leave open, from the objects that flatten() names. */
export function flattenedLink(
  name: string,
  holders: readonly Holder[],
  context: PairContext,
): Link | undefined {
  const { naming } = context.scope;
  const link = { origin: 'flattening', to: [name] } as const;
  const [from, another] = pathsOffering(name, holders, naming);
  if (from && another) {
    context.report(
      'DUPLICATE_RULE',
      `Both '${from.join('.')}' and '${another.join('.')}' offer ${fieldName(context.destination, name)}. Choose with field('${name}', ...).`,
    );
  }
  if (from) return { ...link, from };
  const open = holders.filter((holder) => !('fields' in holder && holder.fields));
  if (open.length === 0) return undefined;
  const names = [...new Set([...sourceSpellings(name, naming), name])];
  const own = context.source === Object ? names : [];
  const candidates = [
    ...own,
    ...open.flatMap((holder) => ('path' in holder ? holder.path.slice(0, 1) : [])),
  ];
  return {
    ...link,
    candidates,
    fromName: name,
    flattened: open,
    from: offeredBy(open, names, own, context.schema),
  };
}

/** `found` lasts for one object's mapping, so that each function is called once for all fields. */
function offeredBy(
  holders: readonly Holder[],
  names: readonly string[],
  own: readonly string[],
  schema: Schema,
): UserFunction {
  const valueIn = (object: unknown, among: readonly string[]): unknown => {
    const holder = asObject(object);
    return (
      holder && among.map((name) => offered(holder, name, schema)).find((it) => it !== undefined)
    );
  };
  const follow = (value: unknown, name: string): unknown =>
    chain(value, (settled) => valueIn(settled, [name]));
  return (source: Bag, context: never, found: unknown[] = []) => {
    const direct = valueIn(source, own);
    if (direct !== undefined) return direct;
    const objects = mapEach(
      holders,
      (holder, index) =>
        index in found
          ? found[index]
          : (found[index] =
              'call' in holder
                ? holder.call(source as never, context)
                : holder.path.reduce(follow, source)),
      () => '',
    );
    return chain(objects, (settled) => {
      const values = settled
        .map((object) => (object === null ? undefined : valueIn(object, names)))
        .filter((it) => it !== undefined);
      if (values.length < 2)
        return values.length === 0 && settled.length === 1 && settled[0] === null
          ? null
          : values[0];
      throw new MappingError('DUPLICATE_RULE', {
        reason: 'two objects of flatten() offer this field',
        fix: 'Choose one with field(...).',
      });
    });
  };
}

/** What its class says of a field holds here too, though start-up could not see that class. */
function offered(holder: Bag, name: string, schema: Schema): unknown {
  const field = schema.of(classOf(holder)).fields.get(name);
  const value = field?.notMapped ? undefined : ownValue(holder, name);
  return field?.format === 'stored day' && value instanceof Date ? toDayText(value) : value;
}
