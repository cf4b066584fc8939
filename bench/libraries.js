// Sets each library up for a list of workloads, in its fastest form.
import 'reflect-metadata';
import { AutoMap, classes } from '@automapper/classes';
import * as automapper from '@automapper/core';
import { Expose, Transform, Type } from 'class-transformer';
import { JMapperAPI } from 'nestjs-jmapper/core';

const fieldsOf = ([Source, Dto, sourceFields, dtoFields]) => [
  [Source, sourceFields],
  [Dto, dtoFields],
];

export function jmapperApi(workloads) {
  const api = new JMapperAPI();
  for (const { pairs, rules } of workloads) {
    for (const pair of pairs) {
      for (const [type, fields] of fieldsOf(pair)) api.types(type, fields);
      const mapping = api.mapping(pair[0], pair[1]);
      rules?.(mapping);
    }
  }
  return api;
}

export function decorateForAutomapper(workloads) {
  for (const [type, fields] of workloads.flatMap(({ pairs }) => pairs.flatMap(fieldsOf))) {
    for (const [name, fieldType] of Object.entries(fields))
      AutoMap(() => fieldType)(type.prototype, name);
  }
}

export function automapperFor(workloads) {
  const mapper = automapper.createMapper({ strategyInitializer: classes() });
  for (const { pairs, functions = {} } of workloads) {
    const members = Object.entries(functions).map(([name, read]) =>
      automapper.forMember((dto) => dto[name], automapper.mapFrom(read)),
    );
    for (const [Source, Dto] of pairs) automapper.createMap(mapper, Source, Dto, ...members);
  }
  return mapper;
}

/** `@Type` goes on nested classes only: on scalars it would cost time and change nothing. */
export function decorateForTransformer(workloads) {
  for (const { pairs, functions = {} } of workloads) {
    const dtos = pairs.map((pair) => pair[1]);
    for (const [, Dto, , fields] of pairs) {
      for (const [name, type] of Object.entries(fields)) {
        const item = [type].flat()[0];
        Expose()(Dto.prototype, name);
        if (dtos.includes(item)) Type(() => item)(Dto.prototype, name);
        if (functions[name]) Transform(({ obj }) => functions[name](obj))(Dto.prototype, name);
      }
    }
  }
}
