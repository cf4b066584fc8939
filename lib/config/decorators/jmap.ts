import { misconfigured, type Report, reportAt } from '../../errors/diagnostics.js';
import { type Class, isClass, nameOf, resolveThunk } from '../../runtime/class.js';
import { checkChoice, checkClass, checkOptions } from '../arguments.js';
import { type ClassRules, ConversionType, fieldList, type Member } from '../class-rules.js';
import { checkDecoratorCall, ClassMetadata, decoratedField, decoratedMethod } from './metadata.js';

/** Classes, or a function that returns them for classes that are declared later. */
export type Classes = readonly Class[] | (() => readonly Class[]);

/** The options of `@JMap`. */
export interface JMapOptions {
  /** The other class's field: a name, a whole-name regular expression, or a `${a.b}` path. */
  readonly value?: string;
  /** Several such fields: the first that exists, or one for each of `classes`. */
  readonly attributes?: readonly string[];
  /** The rule holds for these classes only. */
  readonly classes?: Classes;
}

/** The options of `@JGlobalMap`. */
export interface JGlobalMapOptions {
  /** The one field of the other class that all are mapped to. Without it, each has its namesake. */
  readonly value?: string;
  /** The rule holds for these classes only. */
  readonly classes?: Classes;
  /** This class's fields to cover. The default is all. */
  readonly attributes?: readonly string[];
  /** This class's fields to leave to their own `@JMap`, or unmapped. */
  readonly excluded?: readonly string[];
}

/** The options of `@JMapConversion`. */
export interface JMapConversionOptions {
  /** Source fields. The default is all. */
  readonly from?: string | readonly string[];
  /** Destination fields. The default is all. */
  readonly to?: string | readonly string[];
  readonly type?: ConversionType;
  /** The method changes the destination itself, so its result is not written. */
  readonly avoidSet?: boolean;
  /** Call the method for null too. */
  readonly acceptNull?: boolean;
}

/** The options of `@JMapAccessor`. */
export interface JMapAccessorOptions {
  /** The field, of this class or the other. On a field, the default is that field. */
  readonly name?: string;
  readonly get?: string;
  readonly set?: string;
  /** The classes whose field this is. */
  readonly classes?: Classes;
}

const attributes = new ClassMetadata<{ field: string; options: JMapOptions }>('attributes');
const globals = new ClassMetadata<JGlobalMapOptions>('globals');
const conversions = new ClassMetadata<{
  method: string;
  isStatic: boolean;
  options: JMapConversionOptions;
}>('conversions');
const accessors = new ClassMetadata<{ field?: string; options: JMapAccessorOptions }>('accessors');

/** Relates this field to a field of the other class, in both directions. */
export function JMap(options: string | JMapOptions = {}): PropertyDecorator {
  checkDecoratorCall('JMap', arguments.length, options);
  return (target, key) => {
    const field = decoratedField('JMap', target, key);
    attributes.add(target, {
      field,
      options: typeof options === 'string' ? { value: options } : options,
    });
  };
}

/** Relates all of a class's fields at once. It wins over their own `@JMap`. */
export function JGlobalMap(options: string | JGlobalMapOptions = {}): (target: Class) => void {
  checkDecoratorCall('JGlobalMap', arguments.length, options);
  return (target) =>
    globals.add(target, typeof options === 'string' ? { value: options } : options);
}

/** Converts related fields with this method: `(source)` or `(destination, source)`. */
export function JMapConversion(options: JMapConversionOptions = {}): MethodDecorator {
  checkDecoratorCall('JMapConversion', arguments.length, options);
  return (target, key) => {
    conversions.add(target, {
      method: decoratedMethod('JMapConversion', target, key),
      isStatic: isClass(target),
      options,
    });
  };
}

/** Names the methods that read and write a field. It stands on the field or on the class. */
export function JMapAccessor(
  options: JMapAccessorOptions,
): (target: object, key?: string | symbol) => void {
  checkDecoratorCall('JMapAccessor', arguments.length, options);
  return (target, key) => {
    accessors.add(target, {
      field: key === undefined ? undefined : decoratedField('JMapAccessor', target, key),
      options,
    });
  };
}

/** Several `@JMapAccessor`s at once. Of two for one field, the first wins. */
export function JMapAccessors(
  list: readonly JMapAccessorOptions[],
): (target: object, key?: string | symbol) => void {
  if (arguments.length > 1 || !Array.isArray(list))
    throw misconfigured(
      'INVALID_CONFIGURATION',
      '@JMapAccessors takes a list of options: @JMapAccessors([{ name, get, set }, ...]).',
    );
  const decorators = list.map((options: JMapAccessorOptions) => JMapAccessor(options)).reverse();
  return (target, key) => decorators.forEach((decorate) => decorate(target, key));
}

/** What the decorators on this very class say. Read late, when the classes that they name exist. */
export function readDecorators(owner: Class, reportAnywhere: Report): ClassRules | undefined {
  if (!hasDecorators(owner)) return undefined;
  const report = reportAt(reportAnywhere, nameOf(owner));
  const member = (name: string): Member => ({ name });
  const classesOf = (
    role: string,
    options: { readonly classes?: Classes },
    known: string[],
  ): Class[] => {
    checkOptions(options, ['classes', ...known], role, report);
    return resolveClasses(options.classes, role, report);
  };
  const targets = ({
    value,
    attributes: names = [],
  }: JMapOptions): { value?: Member; attributes: Member[] } => ({
    value: value ? member(value) : undefined,
    attributes: names.map(member),
  });
  const global = globals.own(owner).at(-1);

  return {
    owner,
    global: global && {
      ...targets(global),
      excluded: global.excluded ?? [],
      classes: classesOf('@JGlobalMap', global, ['value', 'attributes', 'excluded']),
    },
    // Decorators on one field run from the bottom up.
    attributes: attributes
      .own(owner)
      .toReversed()
      .map(({ field, options }) => ({
        ...targets(options),
        field: member(field),
        classes: classesOf(`@JMap on ${field}`, options, ['value', 'attributes']),
      })),
    conversions: conversions.own(owner).map(({ method, isStatic, options }) => {
      const role = `@JMapConversion on ${method}`;
      const {
        from,
        to,
        type = ConversionType.STATIC,
        avoidSet = false,
        acceptNull = false,
      } = options;
      checkOptions(options, ['from', 'to', 'type', 'avoidSet', 'acceptNull'], role, report);
      checkChoice(type, Object.values(ConversionType), `The type of ${role}`, report);
      return {
        name: method,
        from: fieldList(from),
        to: fieldList(to),
        type,
        avoidSet,
        acceptNull,
        body: { kind: 'method', method, isStatic },
      };
    }),
    // Class decorators run last, and win.
    accessors: accessors
      .own(owner)
      .toReversed()
      .flatMap(({ field, options }) => {
        const { name = field, get, set } = options;
        const classes = classesOf('@JMapAccessor', options, ['name', 'get', 'set']);
        if (name !== undefined)
          return { name, get, set, classes, isNamed: options.name !== undefined };
        report('INVALID_CONFIGURATION', '@JMapAccessor on a class needs the name of its field.');
        return [];
      }),
  };
}

export function resolveClasses(classes: unknown, role: string, report: Report): Class[] {
  const given = resolveThunk(classes);
  const list = classes === undefined ? [] : [given].flat();
  return list.filter((type) => checkClass(type, `Each class of ${role}`, report));
}

export function hasDecorators(owner: Class): boolean {
  return (
    attributes.own(owner).length +
      globals.own(owner).length +
      conversions.own(owner).length +
      accessors.own(owner).length >
    0
  );
}
