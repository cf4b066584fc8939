import { Engine } from '../../mapper/engine.js';
import { cached } from '../../runtime/cached.js';
import {
  type Bag,
  type Class,
  classOf,
  hasMethod,
  isObject,
  isPlainObject,
  isSubclass,
  setKey,
} from '../../runtime/class.js';
import { isIterable } from '../../runtime/collections.js';
import { invalid } from '../../runtime/failures.js';
import { classesOfCopies, copyJson, type JsonClasses } from '../../runtime/free-form.js';
import { isMongooseDocument } from '../../runtime/orm-values.js';
import { chain, mapEach } from '../../runtime/promises.js';
import { type Field, isData } from '../../schema/field.js';
import { parseAt, type ResponseSpec } from '../routes.js';
import { computed, Visibility } from './visibility.js';

/** What a page needs from the mapping of its items. */
export interface PageParts {
  readonly mapItems: (items: unknown, context: unknown) => unknown;
  readonly toWire: (value: unknown) => unknown;
  readonly visibility: Visibility;
  /** The DTOs that the app's routes answer with. */
  readonly responseDtos: readonly Class[];
}

/** Maps the path `at` in a page, and keeps the rest as long as that is nothing which should have been mapped. */
export class Page {
  readonly #path: readonly string[];
  readonly #isOptional: boolean;
  readonly #fields = new WeakMap<Class, readonly string[] | null>();
  readonly #classes: JsonClasses = {
    get: (type) => cached(this.#fields, type, () => this.#fieldsOf(type)) ?? undefined,
  };

  constructor(
    at: string,
    private readonly spec: ResponseSpec,
    private readonly engine: Engine,
    private readonly parts: PageParts,
  ) {
    ({ path: this.#path, isOptional: this.#isOptional } = parseAt(at));
  }

  /** A list at the top is the items themselves. Were it taken for pages, a row with a field of that name would go out whole. */
  map(result: unknown, context: unknown): unknown {
    return Array.isArray(result)
      ? this.parts.mapItems(result, context)
      : this.#at(result, this.#path, context);
  }

  #at(page: unknown, path: readonly string[], context: unknown): unknown {
    const [name, ...rest] = path;
    if (page === null || page === undefined) return page;
    if (name === undefined) return this.parts.mapItems(page, context);
    if (Array.isArray(page))
      return mapEach(page, (item) => chain(item, (settled) => this.#at(settled, path, context)));
    if (!isObject(page) || !(name in page || this.#mayLack(page)))
      throw invalid(`an object with '${name}'`, page, 'something without it');
    const type = classOf(page);
    if (isMongooseDocument(page) || this.engine.planner.schema.of(type).isEntity)
      throw invalid('a page', page, 'an entity, whose other fields would go out unmapped');

    const { marks } = this.engine.planner.schema;
    const written = hasMethod(page, 'toJSON') ? page.toJSON() : page;
    const isShown = (key: string): boolean =>
      (type === Object || marks.of(type, key).outward !== 'closed') &&
      isObject(written) &&
      key in written;
    const keys = [
      ...new Set([...Object.keys(page).filter(isShown), ...(name in page ? [name] : [])]),
    ];
    const limits = { maxDepth: this.engine.compiler.maxDepth, async: true };
    const mapPart = (key: string): unknown =>
      key === name
        ? chain(page[name], (inner) => this.#at(inner, rest, context))
        : chain(copyJson(page[key], limits, this.#classes), this.parts.toWire);
    return chain(
      mapEach(keys, mapPart, (key) => key),
      (values) => {
        const copy: Bag = {};
        keys.forEach((key, index) => setKey(copy, key, values[index]));
        if (type !== Object) classesOfCopies.set(copy, type);
        return this.parts.visibility.apply(copy, (key) =>
          this.parts.toWire(
            copyJson(computed(page, key), { ...limits, async: false }, this.#classes),
          ),
        );
      },
    );
  }

  /** An envelope may lack an optional path. An item that stands in its place must not go out as one. */
  #mayLack(page: Bag): boolean {
    if (!this.#isOptional || isIterable(page)) return false;
    if (!isPlainObject(page)) return this.#classes.get(classOf(page)) !== undefined;
    const { schema, catalog } = this.engine.planner;
    const { dto } = this.spec;
    const sources = [dto, ...catalog.mappings.into(dto).map((rules) => schema.sourceOf(rules))];
    const hasMostOf = (type: Class): boolean => {
      const names = [...schema.of(type).fields.values()]
        .filter((it) => it.writable)
        .map((it) => it.name);
      return names.filter((name) => name in page).length > names.length / 2;
    };
    return !sources.some(hasMostOf);
  }

  /** Null for an entity, for a class that a route would map, and for one whose fields are unknown. */
  #fieldsOf(type: Class): readonly string[] | null {
    const { schema, catalog } = this.engine.planner;
    const { fields, isEntity } = schema.of(type);
    const { dto, from } = this.spec;
    const isMapped = (into: Class): boolean =>
      !isSubclass(type, into) && catalog.declaredFor(type, into) !== undefined;
    if (
      isEntity ||
      (from && isSubclass(type, from)) ||
      [dto, ...this.parts.responseDtos].some(isMapped)
    )
      return null;
    const isSent = (field: Field): boolean =>
      isData(field) && (field.writable || schema.marks.of(type, field.name).isExposed);
    const names = [...fields.values()].filter(isSent).map((field) => field.name);
    return names.length > 0 ? names : null;
  }
}
