import { misconfigured } from '../../errors/diagnostics.js';
import {
  type AttributeRule,
  type ClassRules,
  type ConversionRule,
  ConversionType,
  type GlobalRule,
  type Member,
} from '../class-rules.js';

type Attributes = Readonly<Record<string, string | false | undefined>>;

export function writeDocument(classes: readonly ClassRules[]): string {
  return element('jmapper', {}, classes.map(writeClass));
}

export function writeClass({ owner, global, attributes, conversions }: ClassRules): string {
  return element('class', { name: owner.name }, [
    global && writeGlobal(global),
    ...attributes.map(writeAttribute),
    ...conversions.map(writeConversion),
  ]);
}

export function writeAttribute(rule: AttributeRule): string {
  return element('attribute', { ...rule.field }, targets(rule));
}

export function writeGlobal(rule: GlobalRule): string {
  return element('global', {}, [
    ...targets(rule),
    group(
      'excluded',
      rule.excluded.map((name) => writeMember('attribute', { name })),
    ),
  ]);
}

export function writeMember(tag: string, member: Member): string {
  return element(tag, { ...member });
}

export function writeConversion({
  name,
  from,
  to,
  type,
  avoidSet,
  acceptNull,
  body,
}: ConversionRule): string {
  const match = { name, from: from.join() || undefined, to: to.join() || undefined };
  if (body.kind === 'converter')
    return element('conversion', {
      ...match,
      converter: body.name,
      params: body.params.join() || undefined,
    });
  if (body.kind !== 'text') {
    throw misconfigured(
      'INVALID_CONFIGURATION',
      `Conversion '${name}' is a function, which XML cannot hold. Write its body as text.`,
    );
  }
  const flags = {
    type: type !== ConversionType.STATIC && type,
    avoidSet: avoidSet && 'true',
    acceptNull: acceptNull && 'true',
  };
  return `<conversion${attributeText({ ...match, ...flags })}>${escape(body.text)}</conversion>`;
}

function targets({
  value,
  attributes,
  classes,
}: AttributeRule | GlobalRule): (string | undefined)[] {
  return [
    value && writeMember('value', value),
    group(
      'attributes',
      attributes.map((member) => writeMember('attribute', member)),
    ),
    group(
      'classes',
      classes.map(({ name }) => element('class', { name })),
    ),
  ];
}

function group(tag: string, children: readonly string[]): string | undefined {
  return children.length > 0 ? element(tag, {}, children) : undefined;
}

function element(
  tag: string,
  attributes: Attributes,
  children: readonly (string | undefined)[] = [],
): string {
  const lines = children.flatMap((child) => child?.split('\n') ?? []).map((line) => `  ${line}`);
  const start = `<${tag}${attributeText(attributes)}`;
  return lines.length === 0 ? `${start}/>` : [`${start}>`, ...lines, `</${tag}>`].join('\n');
}

function attributeText(attributes: Attributes): string {
  return Object.entries(attributes)
    .map(([name, value]) => (typeof value === 'string' ? ` ${name}="${escape(value)}"` : ''))
    .join('');
}

/** Line breaks too, so that indenting the document cannot change a body. */
function escape(text: string): string {
  return text.replace(/[<>&"\r\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);
}
