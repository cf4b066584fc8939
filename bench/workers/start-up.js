// From running the classes' decorators to a mapper that is ready, once, in a cold process.
import { createMapper, JMapType } from 'nestjs-jmapper/core';
import { automapperFor, decorateForAutomapper } from '../libraries.js';
import { answer } from '../measure.js';
import { generatedWorkload } from '../workloads.js';

const [count, contender] = process.argv.slice(2);
const workloads = Array.from({ length: Number(count) }, (_, index) =>
  generatedWorkload(`Model${index}`, 8),
);

const CONTENDERS = {
  ours: {
    decorate() {
      for (const { Source, Dto, pairs } of workloads) {
        for (const [name, type] of Object.entries(pairs[0][2]))
          for (const owner of [Source, Dto]) JMapType(() => type)(owner.prototype, name);
      }
    },
    start() {
      const mapper = createMapper({
        profiles: [(api) => workloads.forEach(({ Source, Dto }) => api.mapping(Source, Dto))],
      });
      return ({ make, Dto }) => mapper.map(make(1), Dto);
    },
  },
  AutoMapper: {
    decorate: () => decorateForAutomapper(workloads),
    start() {
      const mapper = automapperFor(workloads);
      return ({ make, Source, Dto }) => mapper.map(make(1), Source, Dto);
    },
  },
};

const { decorate, start } = CONTENDERS[contender];
globalThis.gc();
const began = performance.now();
decorate();
const map = start();
const milliseconds = performance.now() - began;
await answer({ outputs: () => workloads.map(map), sample: () => milliseconds });
