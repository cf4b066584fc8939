// One contender on one workload.
import { plainToInstance } from 'class-transformer';
import { createMapper } from 'nestjs-jmapper/core';
import {
  automapperFor,
  decorateForAutomapper,
  decorateForTransformer,
  jmapperApi,
} from '../libraries.js';
import { answer, timeOf } from '../measure.js';
import { WORKLOADS } from '../workloads.js';

const [name, contender] = process.argv.slice(2);
const workload = WORKLOADS[name]();
const { Source, Dto, byHand } = workload;
const inputs = Array.from({ length: 256 }, (_, index) => workload.make(index));
const mapper = () => createMapper({ profiles: [jmapperApi([workload])] });

/** The outputs are kept, so that the engine cannot skip making them. */
const oneByOne = (map) => () => {
  const outputs = new Array(inputs.length);
  for (let index = 0; index < inputs.length; index++) outputs[index] = map(inputs[index]);
  return outputs;
};

const CONTENDERS = {
  'hand-written': () => oneByOne(byHand),
  ours: () => oneByOne(mapper().mapperFor(Source, Dto)),
  mapArray() {
    const ours = mapper();
    return () => ours.mapArray(inputs, Dto);
  },
  AutoMapper() {
    decorateForAutomapper([workload]);
    const theirs = automapperFor([workload]);
    return oneByOne((input) => theirs.map(input, Source, Dto));
  },
  'class-transformer'() {
    decorateForTransformer([workload]);
    return oneByOne((input) => plainToInstance(Dto, input, { excludeExtraneousValues: true }));
  },
};

const batch = CONTENDERS[contender]();
await answer({ outputs: batch, sample: () => timeOf(batch, inputs.length) });
