// Items as real objects: as the source of a call, and as a destination that no mapper has made.
import { argumentsOf, type Classes, failIfAsked, PARENTS, pathsOf, sourceName } from './classes.js';
import { canBeLazy, type Item } from './items.js';
import { shuffled } from './law.js';
import { type Field, fieldsOf } from './models.js';
import type { Style } from './profile.js';

/** The objects of one call. An item that occurs twice gives one object. */
export class Objects {
  readonly #made = new Map<object, any>();

  constructor(
    private readonly classes: Classes,
    private readonly style: Style,
    /** Whether fields load when they are first read, as an ORM's lazy relations do. */
    private readonly isLazy = false,
  ) {}

  source(item: Item): any {
    if (this.#made.has(item)) return this.#made.get(item);
    const { type, form, values } = item;
    const { Source, SubSource, Heir, SubHeir, boxes } = this.classes.of(type);
    const [instance, subclass] = item.isSubtype ? [SubSource, SubHeir] : [Source, Heir];
    const source = new { instance, subclass, spread: Object }[form]();
    this.#made.set(item, source);
    if (type.hasExtras) source.internal = 'secret of the source';
    for (const field of shuffled(fieldsOf(type, item.isSubtype), this.style.order)) {
      const [name, value] = [sourceName(type, field), values[field.name]];
      if (value === undefined) continue;
      if (field.kind === 'paths') {
        for (const { leaf, from } of pathsOf(type, field)) source[from] = value[leaf];
        if (field.hasWhole) source[name] = this.#parent(field, value.whole);
        continue;
      }
      const inner = contained(field, value, (it) => this.#sourceValue(field, it));
      const Box = form === 'spread' ? Object : boxes.get(field.name)!;
      if (this.isLazy && canBeLazy(field, item)) this.#defineLazy(source, name, inner);
      else source[name] = field.rule === 'path' ? Object.assign(new Box(), { inner }) : inner;
    }
    return source;
  }

  destination(item: Item): any {
    const { type } = item;
    const { Dto, SubDto } = this.classes.of(type);
    const values: Record<string, unknown> = {};
    for (const field of fieldsOf(type, item.isSubtype)) {
      const value = item.values[field.name];
      values[field.name] = contained(field, value, (it) => this.#storedValue(field, it));
    }
    const args = argumentsOf(type);
    const destination = new (item.isSubtype ? SubDto : Dto)(...args.map((name) => values[name]));
    for (const name in values) if (!args.includes(name)) destination[name] = values[name];
    if (type.hasExtras) destination.stored = 'only here';
    return item.isFrozen ? Object.freeze(destination) : destination;
  }

  #sourceValue({ kind }: Field, value: any) {
    if (kind === 'money') return Object.assign(new this.classes.Money(), { cents: value });
    return kind === 'object' ? this.source(value) : value;
  }

  #storedValue(field: Field, value: any) {
    if (field.kind === 'paths') return this.#parent(field, value.whole);
    if (field.kind === 'money') return `${value} cents`;
    return field.kind === 'object' ? this.destination(value) : value;
  }

  #parent({ parent }: Field, whole: any) {
    if (!(whole instanceof Object)) return whole;
    if (!this.#made.has(whole)) {
      const { isFrozen, ...fields } = whole;
      const made = Object.assign(new PARENTS[parent](), fields);
      this.#made.set(whole, isFrozen ? Object.freeze(made) : made);
    }
    return this.#made.get(whole);
  }

  /** No promise exists until the mapper asks for it, so each rejection is the mapper's to handle. */
  #defineLazy(source: object, name: string, value: unknown) {
    const load = this.style.wrap((it) => (failIfAsked(it, 'loading'), it));
    let loaded: unknown;
    const get = () => (loaded ??= Array.isArray(value) ? value.map((it) => load(it)) : load(value));
    Object.defineProperty(source, name, { get, enumerable: true });
  }
}

function contained({ container }: Field, value: any, make: (value: any) => unknown) {
  if (value === null || value === undefined) return value;
  if (container === 'one') return make(value);
  const items = value.map(make);
  return container === 'record'
    ? Object.fromEntries(items.map((item, index) => [`key${index}`, item]))
    : items;
}
