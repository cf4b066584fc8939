import { createRequire } from 'node:module';
import * as imported from 'nestjs-jmapper/core';
import { projection } from 'nestjs-jmapper/typeorm';

const required = createRequire(import.meta.url)('nestjs-jmapper/core');

class From {
  a = '1';
}
class To {
  b = 0;
}
const xml =
  '<jmapper><class name="To"><attribute name="b"><value name="a"/></attribute></class></jmapper>';
const results = [imported, required].map(({ createMapper }) =>
  createMapper({ xml, profiles: [(api) => api.types(To, { b: Number })] }).map(new From(), To),
);
console.log(
  JSON.stringify({
    results,
    isOneCopy: imported.Mapper === required.Mapper,
    projection: typeof projection,
  }),
);
