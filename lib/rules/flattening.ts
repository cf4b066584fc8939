// What flatten() offers.
import type { Naming } from '../config/model.js';
import type { UserFunction } from '../config/user-function.js';
import type { Report } from '../errors/diagnostics.js';
import type { Class } from '../runtime/class.js';
import { describeType } from '../schema/field-type.js';
import type { Field } from '../schema/field.js';
import { Schema } from '../schema/schema.js';
import { findByName } from './naming.js';
import { resolvePath, splitPath } from './paths.js';
import type { Rules } from './resolved-rules.js';

/** One flatten(): a path with the fields of its class, or else what only the call can look into. */
export type Holder =
  | { readonly path: readonly string[]; readonly fields?: ReadonlyMap<string, Field> }
  | { readonly call: UserFunction };

export function holdersOf(rules: Rules, owner: Class, schema: Schema, report: Report): Holder[] {
  const { fields } = schema.of(owner);
  return rules.flattened.flatMap((from): Holder | [] => {
    if (typeof from !== 'string') return { call: from };
    const path = splitPath(from, fields);
    const declared = resolvePath(
      path,
      { owner, side: 'source', fields },
      (it) => schema.of(it).fields,
      report,
    )?.at(-1)?.type;
    if (!declared) return [];
    const type = declared.kind === 'one-or-many' ? declared.item : declared;
    if (type.kind === 'class') {
      const offered = [...schema.of(type.class).fields].filter(
        ([, field]) => field.readable && !field.notMapped && !field.backs,
      );
      return { path, fields: offered.length > 0 ? new Map(offered) : undefined };
    }
    if (!['scalar', 'enum', 'list', 'map'].includes(type.kind)) return { path };
    report(
      'INCOMPATIBLE_TYPES',
      `flatten('${from}') needs an object, but that is ${describeType(type)}. Use field(...).`,
    );
    return [];
  });
}

/** The paths that offer a destination field's name, among the holders whose fields are known. */
export function pathsOffering(
  name: string,
  holders: readonly Holder[],
  naming: Naming,
): string[][] {
  return holders.flatMap((holder) => {
    const match = 'path' in holder && holder.fields && findByName(name, holder.fields, naming);
    return match ? [[...holder.path, match.name]] : [];
  });
}
