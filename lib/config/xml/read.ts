import type { Report } from '../../errors/diagnostics.js';
import { didYouMean } from '../../errors/did-you-mean.js';
import {
  type ClassList,
  type ClassRules,
  type ConversionRule,
  ConversionType,
  fieldList,
  type GlobalRule,
  type Member,
} from '../class-rules.js';
import { loadXml, type XmlSource } from './load.js';
import { parseXml, type XmlElement } from './parse.js';

const MEMBER = ['name', 'get', 'set'];
const TARGETS = ['value', 'attributes', 'classes'];
/** A generated file can repeat one mistake thousands of times. */
const MOST_PROBLEMS = 50;

/** Translates an XML file into class rules. Throws if it is not well-formed; reports all else. */
export function readXml(
  source: XmlSource,
  among: ClassList | undefined,
  report: Report,
): ClassRules[] {
  return new XmlReader(among, report).read(parseXml(loadXml(source)));
}

class XmlReader {
  #problems = 0;

  constructor(
    private readonly among: ClassList | undefined,
    private readonly report: Report,
  ) {}

  read(root: XmlElement): ClassRules[] {
    if (root.name !== 'jmapper') {
      this.#fail(root, `the root element must be <jmapper>, not <${root.name}>.`);
      return [];
    }
    this.#check(root, [], ['class']);
    return named(root, 'class').map((element) => this.#class(element));
  }

  #class(element: XmlElement): ClassRules {
    this.#check(element, ['name'], ['global', 'attribute', 'conversion']);
    const global = this.#single(element, 'global');
    return {
      owner: { name: this.#name(element), among: this.among },
      where: element.where,
      global: global && this.#global(global),
      attributes: named(element, 'attribute').map((it) => ({
        field: this.#member(it, TARGETS),
        ...this.#targets(it),
      })),
      conversions: named(element, 'conversion').map((it) => this.#conversion(it)),
      accessors: [],
    };
  }

  #global(element: XmlElement): GlobalRule {
    this.#check(element, [], [...TARGETS, 'excluded']);
    const excluded = this.#list(element, 'excluded', 'attribute').map((it) => this.#bareName(it));
    return { ...this.#targets(element), excluded };
  }

  #targets(element: XmlElement): Omit<GlobalRule, 'excluded'> {
    const value = this.#single(element, 'value');
    return {
      where: element.where,
      value: value && this.#member(value),
      attributes: this.#list(element, 'attributes', 'attribute').map((it) => this.#member(it)),
      classes: this.#list(element, 'classes', 'class').map((it) => ({
        name: this.#bareName(it),
        among: this.among,
      })),
    };
  }

  #conversion(element: XmlElement): ConversionRule {
    const { attributes, where } = element;
    this.#check(
      { ...element, text: '' },
      ['name', 'from', 'to', 'type', 'avoidSet', 'acceptNull', 'converter', 'params'],
      [],
    );
    const flag = (name: string): boolean =>
      ['TRUE', '1'].includes(this.#choice(element, name, ['FALSE', 'TRUE', '0', '1']));
    const [converter, text] = [attributes.get('converter'), element.text.trim()];
    const [avoidSet, acceptNull] = [flag('avoidSet'), flag('acceptNull')];
    if (converter !== undefined && (text || avoidSet || acceptNull)) {
      this.#fail(
        element,
        'a <conversion> that names a converter takes no body, avoidSet or acceptNull.',
      );
    } else if (converter === undefined && attributes.has('params')) {
      this.#fail(element, 'params are for a converter. Name one, or remove them.');
    }
    const params = attributes.get('params')
      ? (attributes.get('params') ?? '').split(',').map((it) => it.trim())
      : [];
    return {
      where,
      name: converter === undefined ? this.#name(element) : (attributes.get('name') ?? converter),
      from: fieldList(attributes.get('from')),
      to: fieldList(attributes.get('to')),
      type: this.#choice(element, 'type', [ConversionType.STATIC, ConversionType.DYNAMIC]),
      avoidSet,
      acceptNull,
      body:
        converter === undefined
          ? { kind: 'text', text }
          : { kind: 'converter', name: converter, params },
    };
  }

  /** The attribute's value in any letter case. The first choice is the default. */
  #choice<Choice extends string>(
    element: XmlElement,
    name: string,
    choices: readonly [Choice, Choice, ...Choice[]],
  ): Choice {
    const value = element.attributes.get(name)?.toUpperCase() || choices[0];
    const choice = choices.find((it) => it === value);
    if (!choice)
      this.#fail(
        element,
        `${name} must be ${choices[0].toLowerCase()} or ${choices[1].toLowerCase()}.`,
      );
    return choice ?? choices[0];
  }

  #member(element: XmlElement, children: readonly string[] = []): Member {
    this.#check(element, MEMBER, children);
    const { attributes } = element;
    return {
      name: this.#name(element),
      get: attributes.get('get') || undefined,
      set: attributes.get('set') || undefined,
    };
  }

  #bareName(element: XmlElement): string {
    this.#check(element, ['name'], []);
    return this.#name(element);
  }

  #name(element: XmlElement): string {
    const name = element.attributes.get('name');
    if (name === undefined) this.#fail(element, `<${element.name}> needs a name attribute.`);
    return name ?? '';
  }

  #list(parent: XmlElement, group: string, item: string): XmlElement[] {
    return named(parent, group).flatMap((element) => {
      this.#check(element, [], [item]);
      return named(element, item);
    });
  }

  #single(parent: XmlElement, name: string): XmlElement | undefined {
    const [first, second] = named(parent, name);
    if (second) this.#fail(second, `<${parent.name}> takes one <${name}>. Remove the other.`);
    return first;
  }

  #check(element: XmlElement, attributes: readonly string[], children: readonly string[]): void {
    const hint = (name: string, known: readonly string[]): string =>
      didYouMean(name, known) || ` It takes: ${known.join(', ') || 'none'}.`;
    for (const name of element.attributes.keys()) {
      if (!attributes.includes(name))
        this.#fail(
          element,
          `<${element.name}> has no attribute '${name}'.${hint(name, attributes)}`,
        );
    }
    for (const child of element.children) {
      if (this.#problems > MOST_PROBLEMS) return;
      if (!children.includes(child.name))
        this.#fail(
          child,
          `<${element.name}> cannot hold <${child.name}>.${hint(child.name, children)}`,
        );
    }
    if (element.text.trim()) {
      this.#fail(
        element,
        `<${element.name}> cannot hold text.${attributes.includes('name') ? ' A name goes in its name attribute.' : ' Remove it.'}`,
      );
    }
  }

  #fail({ where }: XmlElement, message: string): void {
    if (++this.#problems <= MOST_PROBLEMS) this.report('INVALID_XML', `${where}: ${message}`);
  }
}

function named(parent: XmlElement, name: string): XmlElement[] {
  return parent.children.filter((child) => child.name === name);
}
