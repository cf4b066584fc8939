import { JMapType, type Mapper, type JMapperAPI, type MapperOptions } from 'nestjs-jmapper/core';
import { make, mapperWith } from '../support/mapping.js';

/**
 * Maps a source in every way that a feature has to work in: created and updated, sync and async,
 * at the top, nested and in a list. Returns each result under the way's name.
 */
export async function everyWay(
  Source: any,
  Destination: any,
  source: () => object,
  profile: (api: JMapperAPI) => unknown,
  options?: MapperOptions,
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
  const existing = () => mapper.map(outer(), OuterDto);
  const results: Record<string, unknown> = {
    map: mapper.map(source(), Destination, from),
    mapAsync: await mapper.mapAsync(source(), Destination, from),
    mapArray: mapper.mapArray([source()], Destination, from)[0],
    mapperFor: mapper.mapperFor(Source, Destination)(source()),
    mapInto: mapper.mapInto(source(), existing().one, from),
    mapIntoAsync: await mapper.mapIntoAsync(source(), existing().one, from),
  };
  const outers = {
    map: existing(),
    mapAsync: await mapper.mapAsync(outer(), OuterDto),
    'mapInto empty': mapper.mapInto(outer(), new OuterDto()),
    mapInto: mapper.mapInto(outer(), existing()),
    mapIntoAsync: await mapper.mapIntoAsync(outer(), existing()),
  };
  for (const [way, { one, many }] of Object.entries(outers))
    Object.assign(results, { [`nested ${way}`]: one, [`listed ${way}`]: many[0] });
  return { results, explained: String(mapper.explain(Source, Destination)) };
}

export const allEqual = (results: object, expected: unknown) =>
  Object.fromEntries(Object.keys(results).map((way) => [way, expected]));
