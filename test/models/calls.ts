import { JMapType, type Mapper, type JMapperAPI, type MapperOptions } from 'nestjs-jmapper/core';
import { expect } from 'vitest';
import { make, mapperWith } from '../support/mapping.js';

interface Options extends MapperOptions {
  /**
   * Makes an older value of a destination that only construction can fill. An update rebuilds such
   * an object where it is nested, and has to refuse it at the top.
   */
  immutable?: () => object;
}

/**
 * Overwrites all that a mapping wrote, so that only an update that works gets it right again.
 * An object that `twin`, a second result, holds too is a constant: it is replaced, not changed.
 */
function outdate(object: object, twin: object, seen = new Set<object>()): object {
  if (seen.has(object)) return object;
  seen.add(object);
  const blank = Reflect.construct(object.constructor, []);
  for (const [name, value] of Object.entries(object)) {
    if (value === blank[name]) continue;
    if (value === twin[name] || value instanceof Date) object[name] = 'outdated';
    else if (value instanceof Set || value instanceof Map) value.clear();
    else outdate(value, twin[name], seen);
  }
  return object;
}

/**
 * Maps a source in every way that a feature has to work in: created and updated, sync and async,
 * at the top, nested and in a list. Returns each result under the way's name.
 */
export async function everyWay(
  Source: any,
  Destination: any,
  source: () => object,
  profile: (api: JMapperAPI) => unknown,
  { immutable, ...options }: Options = {},
) {
  class Outer {
    @JMapType(() => Source) one: object;
    @JMapType(() => [Source]) many: object[];
  }
  class OuterDto {
    @JMapType(() => Destination) one: object;
    @JMapType(() => [Destination]) many: object[];
  }
  const mapper: Mapper = mapperWith((api) => [profile(api), api.mapping(Outer, OuterDto)], options);
  const outer = () => make(Outer, { one: source(), many: [source()] });
  const from = { from: Source };
  const create = () => mapper.map<object, object>(source(), Destination, from);
  const old = immutable ?? (() => outdate(create(), create()));
  const oldOuter = () => make(OuterDto, { one: old(), many: [old()] });
  const results: Record<string, unknown> = {
    map: create(),
    mapAsync: await mapper.mapAsync(source(), Destination, from),
    mapArray: mapper.mapArray([source()], Destination, from)[0],
    mapperFor: mapper.mapperFor(Source, Destination)(source()),
  };
  for (const way of ['mapInto', 'mapIntoAsync'] as const) {
    const update = async () => mapper[way](source(), old(), from);
    if (immutable) await expect(update(), way).rejects.toMatchObject({ code: 'READ_ONLY_FIELD' });
    else results[way] = await update();
  }
  const outers = {
    map: mapper.map(outer(), OuterDto),
    mapAsync: await mapper.mapAsync(outer(), OuterDto),
    'mapInto empty': mapper.mapInto(outer(), new OuterDto()),
    mapInto: mapper.mapInto(outer(), oldOuter()),
    mapIntoAsync: await mapper.mapIntoAsync(outer(), oldOuter()),
  };
  for (const [way, { one, many }] of Object.entries(outers))
    Object.assign(results, { [`nested ${way}`]: one, [`listed ${way}`]: many[0] });
  return { results, explained: String(mapper.explain(Source, Destination)) };
}

export const allEqual = (results: object, expected: unknown) =>
  Object.fromEntries(Object.keys(results).map((way) => [way, expected]));
