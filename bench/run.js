// Usage: npm run bench [suite ...]
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { drawChart, rounded } from './chart.js';
import { SUITES } from './suites.js';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = names.find((name) => !(name in SUITES));
if (unknown)
  throw new Error(`There is no suite '${unknown}'. Choose from: ${Object.keys(SUITES).join(', ')}`);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}\n`);
console.log('| Work | Times | Our speed | Target |\n| --- | --- | --: | --- |');
const chart = [];
for (const name of names) {
  for await (const row of SUITES[name]()) {
    const { work, unit, times, target } = row;
    const speed = Object.values(times)[0] / times.ours;
    const figures = Object.entries(times).map(
      ([contender, time]) => `${contender} ${rounded(time)}`,
    );
    const verdict = target
      ? `${target.text}: ${target.isMet(speed) ? 'met' : '**missed**'}`
      : 'none';
    console.log(`| ${work} | ${figures.join(', ')} ${unit} | ${speed.toFixed(2)} | ${verdict} |`);
    if (row.chart) chart.push(row);
  }
}
// Only a whole run, so that the chart never loses a part.
if (process.argv.length === 2)
  writeFileSync(new URL('../docs/performance.svg', import.meta.url), drawChart(chart));
