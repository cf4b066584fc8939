// What files and classes that come from Java do, and JavaScript would misread.
import {
  ChooseConfig,
  Converter,
  ConverterMethod,
  JMap,
  JMapAccessors,
  JMapper,
  JMapType,
  RelationalJMapper,
} from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { configurationErrorOf, make, warningsOf } from '../support/mapping.js';

class Note {
  text: string | null = 'hi';
  secret = 's';
}
class View {
  @JMapType(() => String) text: string;
}
const xmlOf = (inner: string, name = 'View') =>
  `<jmapper>\n<class name="${name}">\n${inner}</class></jmapper>`;
const withBody = (body: string, more = '') =>
  xmlOf(`<global/><conversion name="c" ${more}><![CDATA[${body}]]></conversion>`);
const viewBy = (xml: string, note = new Note()) =>
  new JMapper(View, Note, xml).getDestination(note).text;
const warningsFor = (xml: string) => warningsOf(() => {}, { xml, classes: [View] });

it.each(['<global><value/></global>', '<attribute name="text"><value/></attribute>'])(
  'reads %s as the same name',
  (rule) => {
    expect(viewBy(xmlOf(rule))).toBe('hi');
  },
);

it.each([
  ['return\n  ${source} + "!";', 'hi!'],
  ['return // loud\n  ${source} + "!";', 'hi!'],
  ['if (${source}) return\n "yes"; return "no";', 'yes'],
  ['return "return\\n" + `return\n`;', 'return\nreturn\n'],
  ['if (!${source}) return\nreturn "late"', 'late'],
])('keeps the value of %j', (body, expected) => {
  expect(viewBy(withBody(body))).toBe(expected);
});

describe('Start-up warns, with file and line,', () => {
  it.each([
    'return com.shop.Kind.PLAIN;',
    'return Integer.parseInt(${source});',
    'return new BigDecimal(${source});',
    'return String.valueOf(${source});',
    'return ${source} == null ? "none" : ${source};',
  ])('of %s', (body) => {
    expect(warningsFor(withBody(body))).toEqual([expect.stringMatching(/^JAVA_BODY .*XML text:3/)]);
  });

  it('of no JavaScript, and of no null test with acceptNull', () => {
    for (const body of [
      'return JSON.stringify(new Date(0)) + "java.util.Date";',
      'const Kind = { A: 1 }; return Kind.A;',
    ])
      expect(warningsFor(withBody(body))).toEqual([]);
    const xml = withBody('return ${source} == null ? "none" : ${source};', 'acceptNull="true"');
    expect([warningsFor(xml), viewBy(xml, make(Note, { text: null }))]).toEqual([[], 'none']);
  });

  it.each(['txet', 'secret.+'])('of the excluded %s, which fits no field', (name) => {
    expect(
      warningsFor(xmlOf(`<global><excluded><attribute name="${name}"/></excluded></global>`)),
    ).toEqual([expect.stringMatching(/^UNUSED_RULE .*XML text:3.* excludes/)]);
  });
});

it('tells malformed XML as one problem, and not all that then is missing', () => {
  for (const start of [
    () => new JMapper(View, Note, xmlOf('<global>')),
    () => new RelationalJMapper(View, xmlOf('<global>')),
  ])
    expect(configurationErrorOf(start).diagnostics.map((it) => it.code)).toEqual(['INVALID_XML']);
});

it('lets ChooseConfig tell which of two classes of one name the XML means', () => {
  const Inner = class Ticket {
    seat = '4A';
  };
  const Outer = class Ticket {
    place: string;
  };
  const xml = xmlOf('<attribute name="place"><value name="seat"/></attribute>', 'com.outer.Ticket');
  expect(
    new JMapper(Outer, Inner, ChooseConfig.DESTINATION, xml).getDestination(new Inner()),
  ).toEqual({ place: '4A' });
  expect(
    new JMapper(Inner, Outer, ChooseConfig.SOURCE, xml).getDestination(
      make(Outer, { place: '1B' }),
    ),
  ).toEqual({ seat: '1B' });
});

it('names the methods of several fields with @JMapAccessors', () => {
  @JMapAccessors([
    { name: 'text', set: 'shout' },
    { name: 'secret', set: 'mask' },
  ])
  class Card {
    @JMap() text: string;
    @JMap() secret: string;
    shout(text: string) {
      this.text = text.toUpperCase();
    }
    mask() {
      this.secret = '*';
    }
  }
  expect(new JMapper(Card, Note).getDestination(new Note())).toEqual({ text: 'HI', secret: '*' });
});

it('finds a named converter for a JMapper', () => {
  @Converter()
  class Quotes {
    @ConverterMethod('quoted') quote(text: string, { params }): string {
      return params[0] + text + params[0];
    }
  }
  void Quotes;
  expect(viewBy(xmlOf(`<global/><conversion converter="quoted" params="*"/>`))).toBe('*hi*');
});

it("warns of an accessor for a name that nearly is a field's", () => {
  @JMapAccessors([{ name: 'txet', set: 'mask' }])
  class Card {
    @JMap() text: string;
    mask() {
      this.text = '*';
    }
  }
  expect(warningsOf((api) => api.mapping(Note, Card).require('none'))).toEqual([
    expect.stringMatching(/^UNUSED_RULE .*Did you mean 'text'/),
  ]);
});
