// The classes of a model. They are made anew for each mapper, so that no cache joins two runs.
import { type JMapperAPI, recordOf } from 'nestjs-jmapper/core';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { shuffled } from './law.js';
import { type Field, fieldsOf, type Model, type Type } from './models.js';

export type AnyClass = new (...args: any[]) => any;

class Place {
  id: number;
  label: string;
  note: string;
}
class Printable extends Place {
  toJSON() {
    return { ...this };
  }
}
@Entity()
class Row {
  @PrimaryColumn('int') id: number;
  @Column('text') label: string;
  @Column('text') note: string;
}
export const PARENTS = { class: Place, toJSON: Printable, row: Row, json: Object };

/** Throws where a value asks this step to fail. */
export function failIfAsked(value: unknown, step: string) {
  if (value === `fail in ${step}`) throw new RangeError(`The ${step} failed`);
}

export const spelled = ({ isSnakeCase }: Type, name: string) =>
  isSnakeCase ? name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`) : name;

/** The source's field that holds a field's value, or the box around it. */
export const sourceName = (type: Type, { name, rule }: Field) =>
  spelled(type, name + (rule === 'rename' ? 'From' : rule === 'path' ? 'Box' : ''));

/** Each path into a parent, with the source's field for it. */
export const pathsOf = (type: Type, { name }: Field) => [
  { leaf: 'id', to: `${name}.id`, from: spelled(type, `${name}Id`) },
  { leaf: 'label', to: `${name}.label`, from: spelled(type, `${name}Label`) },
];

export const sourceNames = (type: Type, field: Field) => [
  ...(field.kind === 'paths' ? pathsOf(type, field).map((it) => it.from) : []),
  ...(field.kind !== 'paths' || field.hasWhole ? [sourceName(type, field)] : []),
];

export const argumentsOf = (type: Type) =>
  fieldsOf(type).flatMap((it) => (it.isArgument ? it.name : []));

export function classWith(name: string, fields: string[], Base: AnyClass = class {}): AnyClass {
  class Made extends Base {
    constructor(...args: unknown[]) {
      super(...args);
      for (const field of fields) this[field] = undefined;
    }
  }
  return Object.defineProperty(Made, 'name', { value: name });
}

function destinationClass(name: string, type: Type, fields: string[]): AnyClass {
  const fixed = argumentsOf(type);
  const given = new WeakMap<object, unknown[]>();
  class Base {
    constructor(...args: unknown[]) {
      given.set(this, args);
    }
  }
  const hasSetters = type.construction === 'setters';
  const own = fields.filter((it) => !fixed.includes(it)).map((it) => (hasSetters ? `_${it}` : it));
  const Dto = classWith(name, own, Base);
  for (const field of fields) {
    if (fixed.includes(field)) {
      Object.defineProperty(Dto.prototype, field, {
        get() {
          return given.get(this)![fixed.indexOf(field)];
        },
      });
    } else if (hasSetters) {
      Object.defineProperty(Dto.prototype, field, {
        get() {
          return this[`_${field}`];
        },
        set(value) {
          failIfAsked(value, 'setter');
          this[`_${field}`] = value;
        },
      });
    }
  }
  if (type.key === 'primary') {
    PrimaryColumn('int')(Dto.prototype, 'id');
    Entity()(Dto);
  }
  return Dto;
}

function classesOfType(type: Type, index: number, order: number) {
  const fields = shuffled(fieldsOf(type), order);
  const sources = fields.flatMap((it) => shuffled(sourceNames(type, it), order));
  const names = fields.map((it) => it.name);
  if (type.hasHooks) names.push('stamp');
  if (type.hasExtras) {
    sources.push('internal');
    names.push('stored');
  }
  const isRestricted = type.subtype === 'restricted';
  const Source = type.isFromObject ? Object : classWith(`Source${index}`, sources);
  const Dto = destinationClass(`Dto${index}`, type, names);
  const SubSource = classWith(`SubSource${index}`, isRestricted ? [] : ['detail'], Source);
  return {
    Source: Source as AnyClass,
    SubSource: type.isFromObject ? (Object as AnyClass) : SubSource,
    /** Subclasses that have no mapping of their own. */
    Heir: classWith(`Heir${index}`, ['extra'], Source),
    SubHeir: classWith(`SubHeir${index}`, ['extra'], SubSource),
    Dto,
    SubDto: isRestricted ? Dto : classWith(`SubDto${index}`, ['detail'], Dto),
    /** The destination of the mapping that is included. */
    Template: classWith(`Template${index}`, names),
    boxes: new Map(fields.map((it) => [it.name, classWith('Box', ['inner'])])),
  };
}

export function classesOf(model: Model, order: number) {
  const all = model.types.map((type, index) => classesOfType(type, index, order));
  const of = (type: Type) => all[model.types.indexOf(type)]!;
  const Money = classWith('Money', ['cents']);

  function typeOf(field: Field, side: 'Source' | 'Dto'): any {
    const item = {
      text: String,
      number: Number,
      money: side === 'Source' ? Money : String,
      object: all[field.target]![side],
      paths: PARENTS[field.parent],
    }[field.kind];
    if (field.container === 'one') return item;
    return field.container === 'record' ? recordOf(item) : [item];
  }

  function declareTypes(api: JMapperAPI, type: Type) {
    const { Source, Dto, Template, boxes } = of(type);
    for (const field of shuffled(fieldsOf(type), order)) {
      // Text is the one kind that a destination of unknown type takes as well.
      if (field.isTyped || field.kind !== 'text')
        for (const owner of [Dto, Template])
          api.types(owner, { [field.name]: typeOf(field, 'Dto') });
      if (type.isFromObject || (field.kind === 'paths' && !field.hasWhole)) continue;
      const [name, Box] = [sourceName(type, field), boxes.get(field.name)!];
      if (field.rule === 'path') api.types(Source, { [name]: Box });
      if (!field.isTyped) continue;
      if (field.rule === 'path') api.types(Box, { inner: typeOf(field, 'Source') });
      else api.types(Source, { [name]: typeOf(field, 'Source') });
    }
  }

  return { of, Money, declareTypes };
}

export type Classes = ReturnType<typeof classesOf>;
