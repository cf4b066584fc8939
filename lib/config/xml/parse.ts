// A general parser's tree takes some forty times the file's size, which a large file cannot afford.
import { XmlDocument } from './document.js';
import { type Token, tokensOf } from './markup.js';

/** The format nests five deep, so this only has to stop runaway input. */
const MAX_NESTING = 32;
const NONE: readonly never[] = [];
const OUTSIDE = 'stands outside the <jmapper> element.';
/** Namespaces, and schema locations. */
const NOT_OURS = /^(?:xmlns|(?:noNamespaceS|s)chemaLocation)$|:/;

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  /** Without namespace and schema attributes. */
  readonly attributes: ReadonlyMap<string, string>;
  /** Each is read when it is reached, and is gone with the next. Those that are left unread are skipped. */
  readonly children: Iterable<XmlElement>;
  /** Complete once the children have been gone through. */
  readonly text: string;
  readonly where: string;
}

type OpenElement = { -readonly [Key in keyof XmlElement]: XmlElement[Key] };
type Tag = Token & { kind: 'open' | 'empty' };

/** Hands the root element to `read`, and throws if the document is not well-formed. */
export function parseXml<Result>(
  document: XmlDocument,
  read: (root: XmlElement) => Result,
): Result {
  const tokens = tokensOf(document);
  const next = (): Token | undefined => tokens.next().value as Token | undefined;

  const elementOf = (tag: Tag, depth: number): XmlElement => {
    if (depth > MAX_NESTING)
      throw document.errorAt(
        tag.start,
        `elements nest more than ${MAX_NESTING} deep. Look for tags that are not closed.`,
      );
    const attributes = new Map<string, string>();
    for (const [name, value] of tag.attributes)
      if (!NOT_OURS.test(name)) attributes.set(name, value.trim());
    const element: OpenElement = {
      name: tag.name.slice(tag.name.indexOf(':') + 1),
      attributes,
      children: NONE,
      text: '',
      where: document.placeOf(tag.start),
    };
    if (tag.kind === 'open') element.children = childrenOf(element, tag, depth);
    return element;
  };

  function* childrenOf(element: OpenElement, tag: Tag, depth: number): Generator<XmlElement> {
    for (let token = next(); token; token = next()) {
      if ('text' in token) {
        if (element.text !== '' || token.text.trim() !== '') element.text += token.text;
      } else if (token.kind !== 'close') {
        const child = elementOf(token, depth + 1);
        yield child;
        skip(child);
      } else if (token.name === tag.name) {
        return;
      } else {
        throw document.errorAt(
          token.start,
          `malformed XML: the closing tag </${token.name}> does not match <${tag.name}> at ${element.where}.`,
        );
      }
    }
    throw document.errorAt(tag.start, `malformed XML: <${tag.name}> is never closed.`);
  }

  let result: [Result] | undefined;
  for (let token = next(); token; token = next()) {
    if ('text' in token) {
      if (token.kind === 'text' && token.text.trim() === '') continue;
      throw document.errorAt(
        token.start + Math.max(0, token.text.search(/\S/)),
        `text ${OUTSIDE} Remove it.`,
      );
    }
    if (result ?? token.kind === 'close')
      throw document.errorAt(token.start, `this tag ${OUTSIDE} A file has one root.`);
    const root = elementOf(token, 1);
    result = [read(root)];
    skip(root);
  }
  if (!result) throw document.errorAt(0, 'the XML is empty. It needs a <jmapper> element.');
  return result[0];
}

function skip({ children }: XmlElement): void {
  for (const child of children) void child;
}
