// A shape is given a class of its own, so that it is planned, checked and explained as classes are.
import { cached } from '../runtime/cached.js';
import type { Class } from '../runtime/class.js';

interface Shape {
  readonly fields: () => Readonly<Record<string, unknown>>;
}

const LONGEST_NAME = 4;

const classes = new WeakMap<object, Class>();
const shapes = new WeakMap<Class, Shape>();

/** The one class for a spec. `new` of it gives a plain object. */
export function classOfShape(spec: object, fields: Shape['fields'], name?: string): Class {
  return cached(classes, spec, () => {
    function Plain(): object {
      return {};
    }
    Object.defineProperty(Plain, 'name', { value: name ?? describeNames(Object.keys(fields())) });
    shapes.set(Plain, { fields });
    return Plain;
  });
}

export function isShape(type: Class): boolean {
  return shapes.has(type);
}

/** The `constructor` that a value of this class has. */
export function constructorOf(type: Class): Class {
  return isShape(type) ? Object : type;
}

/** A shape's fields with their specs, unparsed. A class has none. */
export function specsOfShape(type: Class): [string, unknown][] {
  return Object.entries(shapes.get(type)?.fields() ?? {});
}

function describeNames(names: readonly string[]): string {
  const shown = names.length > LONGEST_NAME ? [...names.slice(0, LONGEST_NAME), '…'] : names;
  return `{ ${shown.join(', ')} }`;
}
