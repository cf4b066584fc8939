import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT } from './support/commands.js';

const LIB = join(ROOT, 'lib');

/** Each file of the library with the files that it imports, for types too. */
function importGraph() {
  const files = readdirSync(LIB, { recursive: true, encoding: 'utf8' });
  const importsOf = (file: string) =>
    ts
      .preProcessFile(readFileSync(join(LIB, file), 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => join(dirname(file), fileName).replace(/\.js$/, '.ts'));
  return new Map(files.filter((it) => it.endsWith('.ts')).map((it) => [it, importsOf(it)]));
}

function circlesIn(graph: Map<string, string[]>) {
  const [circles, done] = [[] as string[], new Set<string>()];
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!done.has(file)) {
      for (const imported of graph.get(file)!) visit(imported, [...path, file]);
      done.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

it('has no import circle', () => expect(circlesIn(importGraph())).toEqual([]));

it('would see an import circle', () => {
  const graph = importGraph();
  graph.get(join('errors', 'codes.ts'))!.push('core.ts');
  expect(circlesIn(graph)).not.toEqual([]);
});
