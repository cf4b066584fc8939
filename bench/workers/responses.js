// A route that returns 100 rows.
import { ClassSerializerInterceptor, Get, UseInterceptors } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { MapResponse } from 'nestjs-jmapper';
import { automapperFor, decorateForAutomapper, jmapperApi } from '../libraries.js';
import { answer } from '../measure.js';
import { cpuSampler, serve } from '../serve.js';
import { generatedWorkload } from '../workloads.js';

const [work, contender] = process.argv.slice(2);
const [adapter, dates] = work.split(' ');
const workload = generatedWorkload('Row', 8, Number(dates));
const { Source, Dto, make, byHand } = workload;
const pages = Array.from({ length: 8 }, (_, page) =>
  Array.from({ length: 100 }, (_, row) => make(page * 100 + row)),
);
let requests = 0;
const nextPage = () => pages[requests++ % pages.length];

const CONTENDERS = {
  'hand-written': () => ({ handler: async () => nextPage().map(byHand), decorators: [] }),
  ours: () => ({
    handler: async () => nextPage(),
    decorators: [MapResponse([Dto])],
    profile: jmapperApi([workload]),
  }),
  AutoMapper() {
    decorateForAutomapper([workload]);
    const mapper = automapperFor([workload]);
    return { handler: async () => mapper.mapArray(nextPage(), Source, Dto), decorators: [] };
  },
  'class-transformer'() {
    Exclude()(Source.prototype, 'secret');
    return {
      handler: async () => nextPage(),
      decorators: [UseInterceptors(ClassSerializerInterceptor)],
    };
  },
};
const route = CONTENDERS[contender]();
const url = await serve(adapter, { ...route, decorators: [...route.decorators, Get()] });
await answer({
  outputs: async () => (await fetch(url)).text(),
  sample: await cpuSampler(url),
  warmUps: 30,
});
