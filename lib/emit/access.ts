// Reading and writing fields and paths.
import type { Field } from '../schema/field.js';
import { isShape } from '../schema/shapes.js';
import { type Code, js, property } from './code.js';
import type { Frame } from './frame.js';

export function readField(owner: Code, field: Field, { unit }: Frame): Code {
  if (field.get !== undefined) return js`${property(owner, field.get)}()`;
  if (field.getter)
    return unit.call('byGetter', owner, field.name, unit.reference(field.getter, 'getter'));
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
      parent.kind === 'class' && !isShape(parent.class)
        ? js`(${target} instanceof ${unit.class(parent.class)} ? ${target} : ${unwrapped})`
        : unwrapped;
    const next = js`${target} == null ? ${target} : ${readField(holder, field, frame)}`;
    return js`${target} = ${frame.sequence(target, target, next)};`;
  });
}

/** An expression for what a destination holds on a path, or undefined where a parent is missing. */
export function readPresent(owner: Code, path: readonly Field[], frame: Frame): Code {
  return path.reduce((holder, field, index) => {
    if (!field.readable) return js`undefined`;
    if (index === 0) return readField(holder, field, frame);
    return js`((parent) => parent == null ? undefined : ${readField(js`parent`, field, frame)})(${holder})`;
  }, owner);
}
