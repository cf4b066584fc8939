import { type ConversionRule, ConversionType } from '../../config/class-rules.js';
import type { ConversionRelation } from '../../config/fluent/conversion-builder.js';
import type { UserFunction } from '../../config/model.js';
import { type Report, reportAt } from '../../errors/diagnostics.js';
import { type Bag, nameOf } from '../../runtime/class.js';
import { describe } from '../../runtime/failures.js';
import { describeType, UNKNOWN } from '../../schema/field-type.js';
import { parameterTypes, runtimeTypeOf } from '../../schema/parse-type.js';
import type { Field } from '../../schema/schema.js';
import type { PairContext } from '../context.js';
import type { Link } from '../links/link.js';
import { type ConversionPlan, otherSide, type Side } from '../plan.js';
import { mayFeed } from '../values/named-converter.js';

/** A conversion and the side whose class holds it. */
export interface HeldConversion {
  readonly rule: ConversionRule;
  readonly side: Side;
}

export interface RelatedFields {
  readonly source: Field;
  readonly destination: Field;
}

/** Turns a body's text into a function. Undefined after reporting why it cannot be one. */
export type CompileBody = (
  text: string,
  fields: RelatedFields,
  report: Report,
) => Pick<ConversionPlan, 'call' | 'takesCurrent'> | undefined;

/** Gives each link its first matching conversion: XML and API before decorators, the configured class first. */
export function attachConversions(
  links: readonly Link[],
  configured: Side,
  context: PairContext,
): Link[] {
  const { book } = context.planning.catalog;
  const sides =
    context.source === context.destination ? [configured] : [configured, otherSide(configured)];
  const sets = sides.map((side) => ({ side, ...book.of(context[side]) }));
  const held = (['external', 'decorated'] as const).flatMap((form) =>
    sets.flatMap((set) =>
      set[form].flatMap(({ conversions }) => conversions.map((rule) => ({ rule, side: set.side }))),
    ),
  );
  if (held.length === 0) return [...links];

  const applies = (rule: ConversionRule, link: Link): boolean =>
    covers(rule.from, sourceName(link)) && covers(rule.to, link.to.at(-1));
  const attached = links.map((link): Link => {
    const conversion =
      (link.convert ?? link.converter) ? undefined : held.find(({ rule }) => applies(rule, link));
    if (!conversion) return link;
    const { body, where = link.where } = conversion.rule;
    return body.kind === 'converter'
      ? { ...link, converter: body, where }
      : { ...link, conversion };
  });
  for (const { rule, side } of held) {
    // One of a there-and-back pair of conversions is idle in each direction, and that is no mistake.
    const isWayBack = (link: Link): boolean =>
      !!(link.conversion ?? link.converter) &&
      covers(rule.to, sourceName(link)) &&
      covers(rule.from, link.to.at(-1));
    if (attached.some((link) => applies(rule, link) || isWayBack(link))) continue;
    const place = rule.where ? ` (${rule.where})` : '';
    context.warn(
      `conversion '${rule.name}' of ${nameOf(context[side])}${place} matches no pair of related fields, so it never runs. Its from must name a source field, and its to the destination field that this one goes with.`,
    );
  }
  return attached;
}

function sourceName(link: Link): string | undefined {
  return typeof link.from === 'function' ? link.fromName : link.from.at(-1);
}

function covers(names: readonly string[], name: string | undefined): boolean {
  return name !== undefined && (names.length === 0 || names.includes(name));
}

export function planConversion(
  { rule, side }: HeldConversion,
  fields: RelatedFields,
  isShared: boolean,
  context: PairContext,
): ConversionPlan | undefined {
  const report = reportAt(reportAt(context.report, rule.where), `conversion '${rule.name}'`);
  const { name, avoidSet, acceptNull, body } = rule;
  const owner = context[side];
  const isDynamic = rule.type === ConversionType.DYNAMIC;
  const options = { name, avoidSet, acceptNull, isShared };
  const fromText = (text: string): ConversionPlan | undefined => {
    const compiled = context.planning.compileBody(text, fields, report);
    return compiled && { ...options, ...compiled };
  };
  const fromFunction = (call: UserFunction): ConversionPlan => ({
    ...options,
    call,
    takesCurrent: call.length > 1,
  });
  if (body.kind === 'text') return fromText(body.text);
  if (body.kind === 'converter') return undefined;

  const holder = (body.kind === 'method' && body.isStatic ? owner : owner.prototype) as Bag;
  const call = body.kind === 'function' ? body.call : (holder[body.method] as UserFunction);
  if (!isDynamic) {
    if (body.kind === 'function') return fromFunction(call);
    const parameters = parameterTypes(holder, body.method);
    const takesCurrent = Math.max(call.length, parameters.length) > 1;
    const wanted = parameters[takesCurrent ? 1 : 0] ?? UNKNOWN;
    if (!mayFeed(fields.source.type, wanted)) {
      report(
        'INCOMPATIBLE_TYPES',
        `it takes ${describeType(wanted)}, but matches '${fields.source.name}', which is ${describeType(fields.source.type)}. Narrow its from and to; a conversion between fields of one name applies in both directions.`,
      );
    }
    return body.isStatic
      ? { ...options, call: call.bind(owner), takesCurrent }
      : { ...options, call, takesCurrent, method: { name: body.method, on: side } };
  }
  const made = callDynamic(call.bind(holder), fields);
  if (typeof made === 'string') return fromText(made);
  if (typeof made === 'function') return fromFunction(made as UserFunction);
  const outcome =
    made instanceof Error ? `threw ${made.name}: ${made.message}` : `returned ${describe(made)}`;
  report(
    'INVALID_BODY',
    `a DYNAMIC function must return text or a function, but for '${fields.source.name}' it ${outcome}.`,
  );
  return undefined;
}

function callDynamic(make: UserFunction, { source, destination }: RelatedFields): unknown {
  const relation: ConversionRelation = {
    source: { name: source.name, type: runtimeTypeOf(source.type) },
    destination: { name: destination.name, type: runtimeTypeOf(destination.type) },
  };
  try {
    return make(relation as never);
  } catch (error) {
    return error;
  }
}
