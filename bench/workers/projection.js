// A list of 1,000 rows on sql.js, for a DTO with 5 of the entity's 20 columns.
import { createMapper } from 'nestjs-jmapper/core';
import { projection } from 'nestjs-jmapper/typeorm';
import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { answer } from '../measure.js';
import { generatedWorkload } from '../workloads.js';

const contender = process.argv[3];
const { Source, make, pairs } = generatedWorkload('Row', 20);
const { Dto, byHand } = generatedWorkload('Summary', 5);
Entity()(Source);
Object.entries(pairs[0][2]).forEach(([name, type], index) => {
  const decorate =
    index === 0
      ? PrimaryColumn('int')
      : Column({ Number: 'real', String: 'text', Boolean: 'boolean' }[type.name]);
  decorate(Source.prototype, name);
});

const database = await new DataSource({
  type: 'sqljs',
  entities: [Source],
  synchronize: true,
}).initialize();
const rows = database.getRepository(Source);
await rows.save(
  Array.from({ length: 1000 }, (_, index) => make(index)),
  { chunk: 100 },
);
const mapper = createMapper({ profiles: [(api) => api.mapping(Source, Dto)] });

const list = {
  'hand-written': async () => (await rows.find()).map(byHand),
  ours: async () => mapper.mapArray(await rows.find(projection(mapper, Source, Dto)), Dto),
}[contender];

async function figures() {
  const times = [];
  for (let run = 0; run < 80; run++) {
    const start = performance.now();
    await list();
    times.push(performance.now() - start);
  }
  return { milliseconds: Math.min(...times) };
}
await answer({ outputs: list, figures });
