// Usage: npm run bench [suite ...]
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { drawChart } from './chart.js';
import { SUITES } from './suites.js';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = names.find((name) => !(name in SUITES));
if (unknown)
  throw new Error(`There is no suite '${unknown}'. Choose from: ${Object.keys(SUITES).join(', ')}`);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}\n`);
console.log('| Work | Measured | Ratio | Target | |\n| --- | --- | --: | --- | --- |');
const chart = [];
for (const name of names) {
  for (const { work, figure, ratio, target } of SUITES[name](chart)) {
    const verdict = target && `${target.text} | ${target.isMet(ratio) ? 'met' : '**missed**'}`;
    console.log(
      `| ${work} | ${figure} | ${ratio.toFixed(ratio < 20 ? 2 : 0)} | ${verdict ?? 'none | '} |`,
    );
  }
}
if (chart.length > 0)
  writeFileSync(new URL('../docs/performance.svg', import.meta.url), drawChart(chart));
