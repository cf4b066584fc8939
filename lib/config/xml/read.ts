import type { Report } from '../../errors/diagnostics.js';
import { didYouMean } from '../../errors/did-you-mean.js';
import {
  type AttributeRule,
  type ClassList,
  type ClassName,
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
const NONE: readonly never[] = [];
/** A generated file can repeat one mistake thousands of times. */
const MOST_PROBLEMS = 50;

/** Translates an XML file into class rules. Throws if it is not well-formed; reports all else. */
export function readXml(
  source: XmlSource,
  among: ClassList | undefined,
  report: Report,
): ClassRules[] {
  const reader = new XmlReader(among);
  const rules = parseXml(loadXml(source), (root) => reader.read(root));
  for (const problem of reader.problems) report('INVALID_XML', problem);
  return rules;
}

/** What to do with each kind of child. */
type Readers = Readonly<Record<string, (child: XmlElement) => unknown>>;

class XmlReader {
  readonly problems: string[] = [];

  constructor(private readonly among: ClassList | undefined) {}

  read(root: XmlElement): ClassRules[] {
    const classes: ClassRules[] = [];
    if (root.name === 'jmapper')
      this.#open(root, [], { class: (it) => classes.push(this.#class(it)) });
    else this.#fail(root, `the root element must be <jmapper>, not <${root.name}>.`);
    return classes;
  }

  #class(element: XmlElement): ClassRules {
    const [attributes, conversions] = [[] as AttributeRule[], [] as ConversionRule[]];
    let global: GlobalRule | undefined;
    const name = this.#name(element);
    this.#open(element, ['name'], {
      global: (it) => (global = this.#first(global, this.#global(it), it, element)),
      attribute: (it) => attributes.push(this.#attribute(it)),
      conversion: (it) => conversions.push(this.#conversion(it)),
    });
    const { among } = this;
    return {
      owner: { name, among },
      where: element.where,
      global,
      attributes: lean(attributes),
      conversions: lean(conversions),
      accessors: NONE,
    };
  }

  #attribute(element: XmlElement): AttributeRule {
    const field = this.#member(element, this.#name(element));
    const { where, value, attributes, classes } = this.#targets(element, MEMBER);
    return { field, where, value, attributes, classes };
  }

  #global(element: XmlElement): GlobalRule {
    const excluded: string[] = [];
    const more = { excluded: this.#group('attribute', (it) => excluded.push(this.#bareName(it))) };
    return { ...this.#targets(element, [], more), excluded };
  }

  #targets(
    element: XmlElement,
    own: readonly string[],
    more: Readers = {},
  ): Omit<GlobalRule, 'excluded'> {
    const [attributes, classes] = [[] as Member[], [] as ClassName[]];
    let value: Member | undefined;
    const leaf = (it: XmlElement, name: string): Member => (
      this.#open(it, MEMBER),
      this.#member(it, name)
    );
    this.#open(element, own, {
      // With no name, it is the field's own.
      value: (it) =>
        (value = this.#first(value, leaf(it, it.attributes.get('name') ?? ''), it, element)),
      attributes: this.#group('attribute', (it) => attributes.push(leaf(it, this.#name(it)))),
      classes: this.#group('class', (it) =>
        classes.push({ name: this.#bareName(it), among: this.among }),
      ),
      ...more,
    });
    return { where: element.where, value, attributes: lean(attributes), classes: lean(classes) };
  }

  #conversion(element: XmlElement): ConversionRule {
    const { attributes, where } = element;
    this.#open(element, [
      'name',
      'from',
      'to',
      'type',
      'avoidSet',
      'acceptNull',
      'converter',
      'params',
    ]);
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

  #member({ attributes }: XmlElement, name: string): Member {
    const [get, set] = [attributes.get('get') || undefined, attributes.get('set') || undefined];
    return (get ?? set) ? { name, get, set } : { name };
  }

  #bareName(element: XmlElement): string {
    this.#open(element, ['name']);
    return this.#name(element);
  }

  #name(element: XmlElement): string {
    const name = element.attributes.get('name');
    if (name === undefined) this.#fail(element, `<${element.name}> needs a name attribute.`);
    return name ?? '';
  }

  #group(item: string, read: (child: XmlElement) => unknown): (group: XmlElement) => void {
    return (group) => this.#open(group, [], { [item]: read });
  }

  #first<Rule>(
    earlier: Rule | undefined,
    rule: Rule,
    element: XmlElement,
    parent: XmlElement,
  ): Rule {
    if (earlier)
      this.#fail(element, `<${parent.name}> takes one <${element.name}>. Remove the other.`);
    return earlier ?? rule;
  }

  /** Checks an element's attributes and text, and has its children read. */
  #open(element: XmlElement, attributes: readonly string[], readers: Readers = {}): void {
    const hint = (name: string, known: readonly string[]): string =>
      this.problems.length < MOST_PROBLEMS
        ? didYouMean(name, known) || ` It takes: ${known.join(', ') || 'none'}.`
        : '';
    for (const name of element.attributes.keys())
      if (!attributes.includes(name))
        this.#fail(
          element,
          `<${element.name}> has no attribute '${name}'.${hint(name, attributes)}`,
        );
    for (const child of element.children) {
      if (Object.hasOwn(readers, child.name) && this.problems.length < MOST_PROBLEMS)
        readers[child.name]?.(child);
      else
        this.#fail(
          child,
          `<${element.name}> cannot hold <${child.name}>.${hint(child.name, Object.keys(readers))}`,
        );
    }
    if (element.name !== 'conversion' && element.text.trim())
      this.#fail(
        element,
        `<${element.name}> cannot hold text.${attributes.includes('name') ? ' A name goes in its name attribute.' : ' Remove it.'}`,
      );
  }

  #fail({ where }: XmlElement, message: string): void {
    if (this.problems.length < MOST_PROBLEMS) this.problems.push(`${where}: ${message}`);
  }
}

/** A list that has grown keeps room for more, which adds up over a large file. */
function lean<Item>(list: readonly Item[]): readonly Item[] {
  return list.length === 0 ? NONE : list.slice();
}
