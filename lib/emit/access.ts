// Reading and writing fields and paths.
import type { Field } from '../schema/schema.js';
import { type Code, js, property } from './code.js';
import type { Frame } from './frame.js';
import { isUpdate } from './variant.js';

export function readField(owner: Code, field: Field, { unit }: Frame): Code {
  if (field.get !== undefined) return js`${property(owner, field.get)}()`;
  if (field.textOf !== undefined) return unit.call('idText', owner, field.name, field.textOf);
  return field.name in Object.prototype
    ? unit.call('ownValue', owner, field.name)
    : property(owner, field.name);
}

export function writeField(owner: Code, field: Field, value: Code, { variant }: Frame): Code {
  const usesMethod =
    field.set !== undefined && (variant.operation !== 'patch' || variant.keepsClass);
  return usesMethod
    ? js`${property(owner, field.set ?? '')}(${value});`
    : js`${property(owner, field.name)} = ${value};`;
}

/** Statements that read a path into `target`. Null on the way gives null; absent stays absent. */
export function readPath(owner: Code, path: readonly Field[], target: Code, frame: Frame): Code[] {
  const { unit } = frame;
  if (path.length === 0) return [js`${target} = ${owner};`];
  return path.map((field, index) => {
    const parent = path[index - 1]?.type;
    if (!parent) return js`${target} = ${readField(owner, field, frame)};`;
    const unwrapped = unit.call('through', target, field.name);
    const holder =
      parent.kind === 'class'
        ? js`(${target} instanceof ${unit.class(parent.class)} ? ${target} : ${unwrapped})`
        : unwrapped;
    const next = js`${target} == null ? ${target} : ${readField(holder, field, frame)}`;
    return js`${target} = ${frame.sequence(target, target, next)};`;
  });
}

/** Statements that run `write` on the last parent of a path, making parents only for a non-null value. */
export function withParent(
  path: readonly Field[],
  value: Code,
  write: (owner: Code) => Code,
  frame: Frame,
  owner = js`destination`,
): Code {
  const [field, ...rest] = path;
  const [next] = rest;
  if (!field || !next) return write(owner);
  const { unit, variant } = frame;
  const parent = unit.names.next(`${field.name}Parent`);
  const type = field.type.kind === 'one-or-many' ? field.type.item : field.type;
  const isPatch = variant.operation === 'patch';
  const fresh =
    type.kind === 'class' && !isPatch ? unit.call('construct', unit.class(type.class)) : js`{}`;
  const inner = withParent(rest, value, write, frame, parent);
  // A patch has to carry the null, or the field would not be cleared.
  const isMissing = isPatch ? js`${parent} == null` : js`${parent} == null && ${value} !== null`;
  // The key of a relation says which row it is: null clears the relation, and another key replaces it.
  const isKey = next.isKey && (isPatch || isUpdate(variant));
  return js`let ${parent} = ${unit.call('through', frame.settled(readField(owner, field, frame)), next.name)};
    ${isKey && js`if (${value} === null) ${writeField(owner, field, value, frame)} else`}
    if (${isMissing}${isKey && js` || ${unit.call('isOtherKey', value, readField(parent, next, frame))}`}) {
      ${parent} = ${fresh};
      ${inner}
      ${writeField(owner, field, parent, frame)}
    } else if (${parent} != null) {
      ${inner}
      ${field.needsMarking && isUpdate(variant) && js`${unit.call('markChanged', owner, field.name)};`}
    }`;
}

/** An expression for what a destination holds on a path, or undefined where a parent is missing. */
export function readPresent(owner: Code, path: readonly Field[], frame: Frame): Code {
  return path.reduce((holder, field, index) => {
    if (!field.readable) return js`undefined`;
    if (index === 0) return readField(holder, field, frame);
    return js`((parent) => parent == null ? undefined : ${readField(js`parent`, field, frame)})(${holder})`;
  }, owner);
}
