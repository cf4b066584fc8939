import { Controller, Post } from '@nestjs/common';
import {
  createMapper,
  JMapper,
  JMapperModule,
  MapBody,
  MapperService,
  MapResponse,
} from 'nestjs-jmapper';
import { describe, expect, it } from 'vitest';
import { startApp } from '../support/app.js';
import { make } from '../support/mapping.js';
import { apiOf, CASES, classesOf, type FormCase } from './forms.js';

const FORMS = {
  decorators: (it: FormCase, classes) => void it.decorate(classes),
  XML: (it: FormCase) => `<jmapper>${it.xml}</jmapper>`,
  API: (it: FormCase, classes) => apiOf(it.api(classes)),
};

describe.each(CASES)('$name', (example) => {
  describe.each(Object.entries(FORMS))('as %s', (_, configure) => {
    const classes = classesOf(example);
    const { Src, Dst } = classes;
    const configuration = configure(example, classes);
    const options =
      typeof configuration === 'string'
        ? { xml: configuration }
        : { profiles: configuration ? [configuration] : [] };
    const source = () => make(Src, example.input);

    it('through JMapper', () => {
      const mapper = new JMapper<object, object>(Dst, Src, configuration);
      expect(mapper.getDestination(source())).toBeInstanceOf(Dst);
      expect(mapper.getDestination(source())).toEqual(example.output);
      expect(mapper.getDestination(new Dst(), source())).toEqual(example.output);
      if (example.back)
        expect(
          new JMapper(Src, Dst, configuration).getDestination(make(Dst, example.output)),
        ).toEqual(example.back);
    });

    it('through a Mapper, sync and async', async () => {
      const mapper = createMapper({ ...options, classes: Object.values(classes) });
      const results = [
        mapper.map(source(), Dst),
        await mapper.mapAsync(source(), Dst),
        mapper.mapInto(source(), new Dst()),
        await mapper.mapIntoAsync(source(), new Dst()),
      ];
      expect(results).toEqual(Array(4).fill(example.output));
    });

    it('through MapperService and on routes', async () => {
      @Controller()
      class Routes {
        @Post('in') in(@MapBody(Src, Dst) destination: object) {
          return destination;
        }
        @Post('out') @MapResponse(Dst) out() {
          return source();
        }
      }
      const { app, call, close } = await startApp({
        imports: [JMapperModule.forRoot(options)],
        controllers: [Routes],
      });
      const results = [
        app.get(MapperService).map(source(), Dst),
        (await call('POST', '/in', example.input)).body,
        (await call('POST', '/out')).body,
      ];
      await close();
      expect(results).toEqual(Array(3).fill(example.output));
    });
  });
});
