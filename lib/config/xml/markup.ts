// One linear pass for what fast-xml-parser's validator lets through, or takes too long over.
import type { XmlDocument } from './document.js';

/** The format nests five deep, so this only has to stop runaway input. */
const MAX_NESTING = 32;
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

/** Returns the text with comments and instructions blanked, so that every index and line stays. */
export function checkMarkup(document: XmlDocument): string {
  const { text } = document;
  const control = text.search(CONTROL_CHARACTER);
  if (control >= 0)
    throw document.errorAt(control, 'XML does not allow this control character. Remove it.');

  const kept: string[] = [];
  let [index, keptUpTo, depth, roots] = [0, 0, 0, 0];
  for (;;) {
    const start = text.indexOf('<', index);
    const between = text.slice(index, start < 0 ? undefined : start);
    if (depth === 0 && between.trim())
      throw document.errorAt(
        index + between.search(/\S/),
        'text stands outside the <jmapper> element. Remove it.',
      );
    checkReferences(between, index, document);
    if (start < 0 && roots === 0)
      throw document.errorAt(0, 'the XML is empty. It needs a <jmapper> element.');
    if (start < 0) return kept.join('') + text.slice(keptUpTo);

    const section = SECTIONS.find(([open]) => text.startsWith(open, start));
    if (section) {
      const [open, close] = section;
      index = text.indexOf(close, start + open.length) + close.length;
      if (index < close.length)
        throw document.errorAt(start, `${open} is never closed with ${close}.`);
      if (open !== '<![CDATA[') {
        kept.push(text.slice(keptUpTo, start), blank(text.slice(start, index)));
        keptUpTo = index;
      } else if (depth === 0) {
        throw document.errorAt(start, 'text stands outside the <jmapper> element. Remove it.');
      }
      continue;
    }
    const tag = readTag(start, document);
    const isClosing = tag.startsWith('</');
    if (depth === 0 && (isClosing || ++roots > 1))
      throw document.errorAt(
        start,
        'this tag stands outside the <jmapper> element. A file has one root.',
      );
    depth += isClosing ? -1 : tag.endsWith('/>') ? 0 : 1;
    if (depth > MAX_NESTING)
      throw document.errorAt(
        start,
        `elements nest more than ${MAX_NESTING} deep. Look for tags that are not closed.`,
      );
    index = start + tag.length;
  }
}

/** An empty-looking comment of the same length and lines. Inside a body it must add no characters. */
function blank(section: string): string {
  const spaces = section.replace(/[^\n]/g, ' ');
  return spaces.length < 7 || /\n/.test(spaces.slice(0, 4) + spaces.slice(-3))
    ? spaces
    : `<!--${spaces.slice(4, -3)}-->`;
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
  checkReferences(tag, start, document);
  return tag;
}

function checkReferences(text: string, offset: number, document: XmlDocument): void {
  for (let index = text.indexOf('&'); index >= 0; index = text.indexOf('&', index + 1)) {
    const match = /^&(?:lt|gt|amp|quot|apos|#(\d+|x[\da-fA-F]+));/.exec(
      text.slice(index, index + 16),
    );
    const code = match?.[1] === undefined ? 1 : Number(match[1].replace(/^x/, '0x'));
    if (!match || code === 0 || code > 0x10ffff) {
      throw document.errorAt(
        offset + index,
        `malformed XML: this & starts no reference that XML knows. ${USE_CDATA}`,
      );
    }
  }
}
