// Calls that have to find their mapping: 200 are registered, and each call is for the next of 20.
import { plainToInstance } from 'class-transformer';
import { createMapper } from 'nestjs-jmapper/core';
import {
  automapperFor,
  decorateForAutomapper,
  decorateForTransformer,
  jmapperApi,
} from '../libraries.js';
import { answer, timeOf } from '../measure.js';
import { generatedWorkload } from '../workloads.js';

const [call, contender] = process.argv.slice(2);
const workloads = Array.from({ length: 200 }, (_, index) => generatedWorkload(`Model${index}`, 8));
const jobs = Array.from({ length: 260 }, (_, index) => {
  const { Source, Dto, make, byHand, intoByHand } = workloads[(index % 20) * 10];
  return { Source, Dto, byHand, intoByHand, source: make(index), target: byHand(make(index + 1)) };
});
const EXPOSED_ONLY = { excludeExtraneousValues: true };

const CONTENDERS = {
  'hand-written': () => ({
    map: (job) => job.byHand(job.source),
    mapInto: (job) => job.intoByHand(job.source, job.target),
  }),
  ours() {
    const mapper = createMapper({ profiles: [jmapperApi(workloads)] });
    return {
      map: (job) => mapper.map(job.source, job.Dto),
      mapInto: (job) => mapper.mapInto(job.source, job.target),
    };
  },
  AutoMapper() {
    decorateForAutomapper(workloads);
    const mapper = automapperFor(workloads);
    return {
      map: (job) => mapper.map(job.source, job.Source, job.Dto),
      mapInto: (job) => (mapper.mutate(job.source, job.target, job.Source, job.Dto), job.target),
    };
  },
  'class-transformer'() {
    decorateForTransformer(workloads);
    return {
      map: (job) => plainToInstance(job.Dto, job.source, EXPOSED_ONLY),
      mapInto: (job) =>
        Object.assign(job.target, plainToInstance(job.Dto, job.source, EXPOSED_ONLY)),
    };
  },
};

const run = CONTENDERS[contender]()[call];
function batch() {
  const outputs = new Array(jobs.length);
  for (let index = 0; index < jobs.length; index++) outputs[index] = run(jobs[index]);
  return outputs;
}
await answer({ outputs: batch, sample: () => timeOf(batch, jobs.length) });
