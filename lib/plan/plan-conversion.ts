import { ConversionType } from '../config/class-rules.js';
import type { ConversionRelation } from '../config/fluent/conversion-builder.js';
import type { UserFunction } from '../config/user-function.js';
import { reportAt } from '../errors/diagnostics.js';
import type { Bag } from '../runtime/class.js';
import { describe } from '../runtime/failures.js';
import { describeType, UNKNOWN } from '../schema/field-type.js';
import { parameterTypes, runtimeTypeOf } from '../schema/parse-type.js';
import { warnOfBody } from './checks/bodies.js';
import type { PairContext, RelatedFields } from './context.js';
import type { HeldConversion } from './links/link.js';
import type { ConversionPlan } from './plan.js';
import { mayFeed } from './values/fitting.js';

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
    if (compiled) warnOfBody(text, rule, context.warn);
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
