import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { bootFailure } from './support/app.js';
import { ROOT, SUCCESS } from './support/commands.js';
import { compileExamples } from './support/doc-examples.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((file) => `docs/${file}`),
].filter((file) => file.endsWith('.md'));
const textOf = (page: string) => readFileSync(join(ROOT, page), 'utf8');
// The interop suite, which has those ORMs installed, runs the two pages that are left out.
const WITH_EXAMPLES = PAGES.filter(
  (page) =>
    textOf(page).includes('```ts') && !['docs/orms.md', 'docs/getting-started.md'].includes(page),
);

describe("the docs' examples", () => {
  let examples: ReturnType<typeof compileExamples>;
  beforeAll(
    () => void (examples = compileExamples(WITH_EXAMPLES, join(import.meta.dirname, '.generated'))),
  );

  it('compile', () => expect(examples.result).toEqual(SUCCESS));

  it.each(WITH_EXAMPLES)(
    'of %s give the results that they show, and their app boots',
    async (page) => {
      expect.hasAssertions();
      const { AppModule } = await examples.run(page);
      if (AppModule) expect(await bootFailure({ imports: [AppModule] })).toBe('The app booted');
    },
  );
});

it('links only to files that exist', () => {
  const links = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) =>
      join(dirname(page), match[1]!),
    ),
  );
  expect(links).not.toEqual([]);
  expect(links.filter((link) => !existsSync(join(ROOT, link)))).toEqual([]);
});

it('links only to headings that exist, and from the README to every page', () => {
  const anchorsOf = (page: string) =>
    [...textOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\(([\w./-]*)#([^)]+)\)/g)]
      .filter(
        ([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor!),
      )
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});

it('explains every error code', () => {
  const codes = [...textOf('lib/errors/codes.ts').matchAll(/'([A-Z_]+)'/g)].map(
    (match) => match[1],
  );
  const documented = [...textOf('docs/errors.md').matchAll(/^\| `([A-Z_]+)`/gm)].map(
    (match) => match[1],
  );
  expect(documented.toSorted()).toEqual(codes.toSorted());
});
