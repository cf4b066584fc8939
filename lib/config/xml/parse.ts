import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { JMapperError } from '../../errors/errors.js';
import { type XmlDocument, xmlError } from './document.js';
import { checkMarkup } from './markup.js';

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string;
  /** Without namespace and schema attributes. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  readonly text: string;
  readonly where: string;
}

/** What the parser gives with `preserveOrder`: one key for the node's name, and `:@` for attributes. */
type ParsedNode = Record<string | symbol, unknown>;

const PARSER_OPTIONS = {
  preserveOrder: true,
  ignoreAttributes: false,
  // The prefix keeps a name such as `constructor` from being refused or renamed.
  attributeNamePrefix: '@',
  parseTagValue: false,
  parseAttributeValue: false,
  trimValues: false,
  cdataPropName: '#cdata',
  // The parser's own decoding cannot tell `&#10;` from `&amp;#10;`.
  processEntities: false,
  captureMetaData: true,
};
const ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
};
const LONGEST_MESSAGE = 200;

/** The root element of a well-formed document. */
export function parseXml(document: XmlDocument): XmlElement {
  const text = checkMarkup(document);
  try {
    const result = XMLValidator.validate(text);
    if (result !== true)
      throw xmlError(
        `${document.name}:${result.err.line}`,
        `malformed XML: ${result.err.msg.slice(0, LONGEST_MESSAGE)}`,
      );
    const nodes = new XMLParser(PARSER_OPTIONS).parse(text) as ParsedNode[];
    return toElement(nodes.find((node) => tagOf(node) !== '#text') ?? {}, document);
  } catch (error) {
    if (error instanceof JMapperError) throw error;
    const message = error instanceof Error ? error.message : String(error);
    const name = /"(\w+)"/.exec(message)?.[1];
    throw document.errorAt(
      name ? text.indexOf(`<${name}`) : 0,
      `malformed XML: ${message.slice(0, LONGEST_MESSAGE)}`,
    );
  }
}

function toElement(node: ParsedNode, document: XmlDocument): XmlElement {
  const tag = tagOf(node);
  const metadata = node[XMLParser.getMetaDataSymbol() as symbol] as
    { startIndex?: number } | undefined;
  const attributes = Object.entries((node[':@'] ?? {}) as Record<string, string>)
    .filter(([name]) => !/^@(xmlns|(noNamespaceS|s)chemaLocation)$|:/.test(name))
    .map(([name, value]) => [name.slice(1), decodeReferences(value).trim()] as const);

  const children: XmlElement[] = [];
  let text = '';
  for (const child of node[tag] as ParsedNode[]) {
    const kind = tagOf(child);
    if (kind === '#text') text += decodeReferences(child[kind] as string);
    else if (kind === '#cdata')
      text += (child[kind] as ParsedNode[]).map((part) => part['#text'] as string).join('');
    else children.push(toElement(child, document));
  }
  const where = document.placeOf(metadata?.startIndex ?? 0);
  return {
    name: tag.slice(tag.indexOf(':') + 1),
    attributes: new Map(attributes),
    children,
    text,
    where,
  };
}

function tagOf(node: ParsedNode): string {
  return Object.keys(node).find((key) => key !== ':@') ?? '';
}

function decodeReferences(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (_, isNumeric: string, name: string) =>
    isNumeric ? String.fromCodePoint(Number(name.replace(/^x/, '0x'))) : (ENTITIES[name] ?? ''),
  );
}
