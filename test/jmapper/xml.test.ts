import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  attribute,
  conversion,
  createMapper,
  JMapper,
  JMapperAPI,
  JMapType,
  mappedClass,
} from 'nestjs-jmapper/core';
import { afterAll, describe, expect, it } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { ROOT } from '../support/commands.js';
import { configurationErrorOf, mapperWith } from '../support/mapping.js';

// Users keep such files, so this one must load unchanged in every release.
const FILE = join(import.meta.dirname, 'fixtures/every-element.xml');
const CLEAN = readFileSync(FILE, 'utf8');

class Item {
  größe = 'L';
  secret = 's';
  name = 'Cap';
  getPrice() {
    return 3;
  }
}
class ItemDto {
  größe: string;
  secret: string;
  title: string;
  label: string;
  setLabel(label: string) {
    this.label = label;
  }
}
const EXPECTED = { größe: 'L', title: 'Cap', label: '€ é' };
const mapWith = (xml: any) => new JMapper(ItemDto, Item, xml).getDestination(new Item());

const folder = mkdtempSync(join(tmpdir(), 'jmapper-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe('XML', () => {
  it.each([
    [FILE],
    [relative(process.cwd(), FILE)],
    [pathToFileURL(FILE)],
    [pathToFileURL(FILE).href],
    [CLEAN],
    [new Uint8Array(Buffer.from(CLEAN))],
  ])('is a path, a URL, text or bytes, wherever it is taken (case %#)', (xml) => {
    const mappers = [
      createMapper({ xml }),
      createMapper({ xml: [xml] }),
      mapperWith((api) => api.xml(xml, [Item, ItemDto])),
    ];
    expect([mapWith(xml), ...mappers.map((mapper) => mapper.map(new Item(), ItemDto))]).toEqual(
      Array(4).fill(EXPECTED),
    );
  });

  const declaring = (encoding: string) => CLEAN.replace('UTF-8', encoding);
  it.each<[string, string | Buffer]>([
    ['a byte-order mark', Buffer.from(`\uFEFF${CLEAN}`)],
    ['a byte-order mark in text', `\uFEFF${CLEAN}`],
    ['UTF-16LE', Buffer.from(`\uFEFF${declaring('UTF-16')}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(declaring('UTF-16'), 'utf16le')],
    ['UTF-8 that claims to be UTF-16', Buffer.from(declaring('utf-16'))],
    ['Windows-1252', Buffer.from(declaring('windows-1252').replace('€', '\x80'), 'latin1')],
    ['ISO-8859-15', Buffer.from(declaring('ISO-8859-15').replace('€', '\xA4'), 'latin1')],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['a blank first line', `\n  ${CLEAN}`],
    ['no declaration', CLEAN.slice(CLEAN.indexOf('<jmapper'))],
    [
      'namespace and schema attributes',
      CLEAN.replace(
        '<jmapper>',
        '<jmapper xmlns="urn:x"\n xmlns:xsi="urn:y" xsi:noNamespaceSchemaLocation="j.xsd">',
      ),
    ],
    [
      'a namespace prefix',
      CLEAN.replace(/<(\/?)(?=[a-z])/g, '<$1j:').replace(
        '<j:jmapper',
        '<j:jmapper xmlns:j="urn:x"',
      ),
    ],
    [
      'comments and instructions',
      CLEAN.replace(/>\n/g, "><!-- it's <old> & <!DOCTYPE -- --><?fmt a>b?>\n").replace(
        'return',
        'ret<!-- x -->urn',
      ),
    ],
    ['CDATA', CLEAN.replace('&lt; 5 &amp;&amp;', '<![CDATA[< 5 && "&amp;".length === 5 &&]]>')],
    [
      'character references',
      CLEAN.replace('€ é', '&#x20AC;&#32;&#233;').replace('größe', 'gr&#246;&#xDF;e'),
    ],
    ['spaces around = and in names', CLEAN.replace(/ (name|from|to)="([^"]*)"/g, " $1 = ' $2 '")],
    [
      'type and flags in any case',
      CLEAN.replace('STATIC', 'Dynamic').replace('"false"', '"FALSE"'),
    ],
    ['names with no package', CLEAN.replaceAll('com.shop.', '').replaceAll('Catalog$', '')],
    [
      'a class in two blocks',
      CLEAN.replace('</global>', '</global></class><class name="com.shop.ItemDto">'),
    ],
    [
      'classes that the app does not have',
      CLEAN.replace(
        '</jmapper>',
        '<class name="a.Other"><attribute name="x"/></class><class name=""><global/></class></jmapper>',
      ),
    ],
  ])('with %s gives the same result', (_, xml) => expect(mapWith(xml)).toEqual(EXPECTED));

  it('decodes a reference once', () => {
    expect(mapWith(CLEAN.replace('€ é', '&amp;#10;&amp;lt;')).label).toBe('&#10;&lt;');
  });

  it.each<[string, string | Buffer, number, string]>([
    ['a wrong closing tag', CLEAN.replace('<excluded>', '<exclude>'), 11, 'closing tag'],
    ['a cut-off file', CLEAN.slice(0, CLEAN.indexOf('"label"')), 16, 'no complete tag'],
    ['an unknown element', CLEAN.replace(/excluded>/g, 'exclude>'), 9, "Did you mean 'excluded'?"],
    ['an unknown attribute', CLEAN.replace('avoidSet', 'avoidset'), 27, "Did you mean 'avoidSet'?"],
    [
      'an attribute named constructor',
      CLEAN.replace('avoidSet', 'constructor'),
      27,
      "no attribute 'constructor'",
    ],
    [
      'an element named __proto__',
      CLEAN.replace('<global>', '<global><__proto__/>'),
      4,
      '__proto__',
    ],
    ['a repeated attribute', CLEAN.replace('avoidSet', 'to'), 27, 'repeated'],
    ['a missing name', '<jmapper>\n<class/></jmapper>', 2, 'needs a name'],
    [
      'text in <value>',
      CLEAN.replace('get="getPrice"/>', '>price</value>'),
      17,
      'cannot hold text',
    ],
    ['two <value>s', CLEAN.replace('<value', '<value name="a"/>\n<value'), 18, 'takes one <value>'],
    ['an unknown type', CLEAN.replace('STATIC', 'lazy'), 27, 'static or dynamic'],
    ['a bare <', CLEAN.replace('&lt;', '<'), 28, 'CDATA'],
    ['a bare &', CLEAN.replace('&amp;&amp;', '&&'), 28, 'CDATA'],
    ['an unknown entity', CLEAN.replace('€', '&euro;'), 28, 'no reference'],
    ['a second root', `${CLEAN}<jmapper/>`, 32, 'one root'],
    ['text after the root', `${CLEAN}junk`, 32, 'outside'],
    ['another root', '<beans/>', 1, 'must be <jmapper>'],
    ['nothing', ' ', 1, 'empty'],
    ['a control character', CLEAN.replace('€', '\0'), 28, 'control character'],
    [
      'a DOCTYPE',
      CLEAN.replace('<jmapper>', '<!DOCTYPE a [<!ENTITY b "c">]><jmapper>'),
      2,
      'DOCTYPE is refused',
    ],
    [
      'an undeclared legacy encoding',
      Buffer.from(CLEAN.replace('€', ''), 'latin1'),
      6,
      'declare its encoding',
    ],
    ['an unknown encoding', Buffer.from(declaring('x-unknown')), 1, 'not supported'],
    ['a body that does not compile', CLEAN.replace('return', 'String s ='), 27, 'does not compile'],
    ['an unknown field', CLEAN.replace('"title"', '"titel"'), 19, "Did you mean 'title'?"],
  ])('with %s is refused with file, line and cause', (_, xml, line, cause) => {
    const file = join(folder, 'bad.xml');
    writeFileSync(file, typeof xml === 'string' ? xml.replaceAll('\n', '\r\n') : xml);
    const { diagnostics } = configurationErrorOf(() =>
      createMapper({ xml: file, classes: [ItemDto] }),
    );
    expect(diagnostics[0]?.message).toContain(`${file}:${line}: `);
    expect(diagnostics[0]?.message).toContain(cause);
  });

  it('that is missing, no file, remote or over 10 MB is refused', () => {
    const large = join(folder, 'large.xml');
    writeFileSync(large, CLEAN);
    truncateSync(large, 10 * 1024 * 1024 + 1);
    const { diagnostics } = configurationErrorOf(() =>
      createMapper({ xml: ['missing.xml', folder, 'urn:mappings', large, readFileSync(large)] }),
    );
    const causes = [
      /missing\.xml: .*ENOENT.*assets/,
      /not a file/,
      /Give a path or a file: URL/,
      /large\.xml: .*10 MB/,
      /XML text: .*10 MB/,
    ];
    expect(diagnostics).toEqual(
      causes.map((cause) => ({ code: 'INVALID_XML', message: expect.stringMatching(cause) })),
    );
  });
});

describe('class names', () => {
  const userClass = () =>
    class User {
      a = 'A';
      b = 'B';
    };
  const [Entity, Dto] = [userClass(), userClass()];
  const xml =
    '<jmapper><class name="api.User"><attribute name="a"><value name="b"/></attribute></class></jmapper>';

  it('that fit two classes are an error, until a record tells them apart', () => {
    expect(configurationErrorOf(() => new JMapper(Dto, Entity, xml)).code).toBe('AMBIGUOUS_CLASS');
    expect(configurationErrorOf(() => createMapper({ xml, classes: [Entity, Dto] })).code).toBe(
      'AMBIGUOUS_CLASS',
    );
    const api = new JMapperAPI().xml(xml, { 'api.User': Dto, 'db.User': Entity });
    expect(new JMapper(Dto, Entity, api).getDestination(new Entity())).toEqual({ a: 'B', b: 'B' });
  });

  it('from two packages cannot both mean one class', () => {
    const twoPackages = xml.replace(
      '</jmapper>',
      '<class name="db.User"><global/></class></jmapper>',
    );
    expect(configurationErrorOf(() => new JMapper(Dto, Item, twoPackages)).message).toContain(
      "'api.User' and 'db.User'",
    );
  });

  it('match the classes that a pair reaches', () => {
    class Box {
      @JMapType(() => [Item]) items = [new Item()];
    }
    class BoxDto {
      @JMapType(() => [ItemDto]) items: ItemDto[];
    }
    const withBox = CLEAN.replace('</jmapper>', '<class name="BoxDto"><global/></class></jmapper>');
    expect(new JMapper(BoxDto, Box, withBox).getDestination(new Box()).items).toEqual([EXPECTED]);
  });
});

describe('toXStream', () => {
  it('writes XML that reads back the same', () => {
    expect(mapWith(new JMapperAPI().xml(FILE).toXStream())).toEqual(EXPECTED);
    expect(mappedClass(Item).add(attribute('a').value('b')).toXStream()).toBe(
      '<class name="Item">\n  <attribute name="a">\n    <value name="b"/>\n  </attribute>\n</class>',
    );
    expect(() => conversion('f').body(String).toXStream()).toThrow('XML cannot hold');
  });
});

describe('the XSD', () => {
  const schema = readFileSync(join(ROOT, 'jmapper.xsd'), 'utf8');
  const isValid = async (xml: string) => (await validateXML({ xml, schema })).valid;

  it('accepts what the reader accepts, and refuses its typos', async () => {
    const sample = readFileSync(join(ROOT, 'sample-app/src/products/product-feed.xml'), 'utf8');
    const files = [
      CLEAN,
      sample,
      CLEAN.replace('STATIC', 'dynamic'),
      CLEAN.replace(/excluded>/g, 'exclude>'),
      CLEAN.replace('avoidSet', 'avoidset'),
    ];
    expect(await Promise.all(files.map(isValid))).toEqual([true, true, true, false, false]);
  });
});
