// The tags, text and references of XML, in one linear pass.
import { XmlDocument } from './document.js';

const LONGEST_TAG = 16_384;
const USE_CDATA = 'Write it as &lt; or &amp;, or put the text in <![CDATA[ ... ]]>.';
const SECTIONS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;
// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
const CONTROL_CHARACTER = /[\x00-\x08\x0B\x0C\x0E-\x1F]/;
const TAG = /^<\/?[^\s<>"'=/!]+(?:\s+[^\s<>"'=/]+\s*=\s*(?:"[^<"]*"|'[^<']*'))*\s*\/?>/;

const ATTRIBUTE = /\s([^\s<>"'=/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const REFERENCE = /&(?:(lt|gt|amp|quot|apos);|#(\d{1,13}|x[\da-fA-F]{1,12});)?/g;
const ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
};

export type Token = { readonly start: number } & (
  | { readonly kind: 'text' | 'CDATA'; readonly text: string }
  | { readonly kind: 'close'; readonly name: string }
  | {
      readonly kind: 'open' | 'empty';
      readonly name: string;
      readonly attributes: ReadonlyMap<string, string>;
    }
);

/** Comments and instructions are left out. */
export function* tokensOf(document: XmlDocument): Generator<Token> {
  const { text } = document;
  const control = text.search(CONTROL_CHARACTER);
  if (control >= 0)
    throw document.errorAt(control, 'XML does not allow this control character. Remove it.');

  for (let index = 0; index < text.length;) {
    const found = text.indexOf('<', index);
    const start = found < 0 ? text.length : found;
    if (start > index)
      yield {
        kind: 'text',
        start: index,
        text: decoded(text.slice(index, start), index, document),
      };
    if (found < 0) return;

    const section = SECTIONS.find(([open]) => text.startsWith(open, start));
    if (section) {
      const [open, close] = section;
      const end = text.indexOf(close, start + open.length);
      if (end < 0) throw document.errorAt(start, `${open} is never closed with ${close}.`);
      if (open === '<![CDATA[')
        yield { kind: 'CDATA', start, text: text.slice(start + open.length, end) };
      index = end + close.length;
    } else {
      const tag = readTag(start, document);
      yield tokenOf(tag, start, document);
      index = start + tag.length;
    }
  }
}

function readTag(start: number, document: XmlDocument): string {
  const head = document.text.slice(start, start + LONGEST_TAG);
  if (/^<!(DOCTYPE|ENTITY)/i.test(head))
    throw document.errorAt(
      start,
      'a DOCTYPE is refused, since it can pull in files and expand without bound. Remove it.',
    );
  const tag = TAG.exec(head)?.[0];
  if (tag === undefined)
    throw document.errorAt(
      start,
      `malformed XML: this is no complete tag. Check its quotes and its closing >. For a < or & in text: ${USE_CDATA}`,
    );
  return tag;
}

function tokenOf(tag: string, start: number, document: XmlDocument): Token {
  const name = /[^\s<>/]+/.exec(tag)?.[0] ?? '';
  const attributes = new Map<string, string>();
  // `matchAll` would copy the expression for every tag.
  ATTRIBUTE.lastIndex = 0;
  for (let match; (match = ATTRIBUTE.exec(tag));) {
    const { 1: key = '', 2: double, 3: single, index } = match;
    if (attributes.has(key))
      throw document.errorAt(
        start + index + 1,
        `malformed XML: the attribute '${key}' is repeated. Remove one.`,
      );
    attributes.set(key, decoded(double ?? single ?? '', start + index, document));
  }
  if (!tag.startsWith('</'))
    return { kind: tag.endsWith('/>') ? 'empty' : 'open', start, name, attributes };
  if (attributes.size === 0 && !tag.endsWith('/>')) return { kind: 'close', start, name };
  throw document.errorAt(
    start,
    `malformed XML: the closing tag of <${name}> takes nothing but its name.`,
  );
}

/** `replace` with a function would first list every match, which a large text cannot afford. */
function decoded(text: string, offset: number, document: XmlDocument): string {
  if (!text.includes('&')) return text;
  const done: string[] = [];
  const parts: string[] = [];
  let end = 0;
  for (const { 0: found, 1: entity, 2: digits, index } of text.matchAll(REFERENCE)) {
    const code = Number(digits?.replace(/^x/, '0x'));
    const character = entity
      ? ENTITIES[entity]
      : code > 0 && code <= 0x10ffff && String.fromCodePoint(code);
    if (!character)
      throw document.errorAt(
        offset + index,
        `malformed XML: this & starts no reference that XML knows. ${USE_CDATA}`,
      );
    parts.push(text.slice(end, index), character);
    end = index + found.length;
    if (parts.length > 4096) done.push(parts.splice(0).join(''));
  }
  return [...done, ...parts, text.slice(end)].join('');
}
