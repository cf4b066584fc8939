import { compare } from './compare.js';
import { WORKLOADS } from './workloads.js';

const CONTENDERS = ['hand-written', 'mapperFor', 'mapArray', 'AutoMapper', 'class-transformer'];

for (const work of Object.keys(WORKLOADS)) {
  const results = compare('objects', work, CONTENDERS);
  const base = results['hand-written'];
  console.log(work);
  for (const [contender, { nanoseconds, bytes }] of Object.entries(results)) {
    console.log(
      `  ${contender.padEnd(18)} ${nanoseconds.toFixed(1).padStart(9)} ns  ${(nanoseconds / base.nanoseconds).toFixed(2).padStart(7)}x  ${bytes.toFixed(0).padStart(6)} B`,
    );
  }
}
