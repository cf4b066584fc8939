import { type FieldPlan, flattenValue, type PairPlan } from '../plan/plan.js';
import { pairName } from '../rules/pair.js';
import { pathText } from '../rules/paths.js';
import { type Code, joined, js, type Part } from './code.js';
import { FieldCode } from './fields/field-code.js';
import { lowerField } from './fields/steps.js';
import type { Frame } from './frame.js';
import { computeAll, emitHooks, variableFor, writeAll } from './phases.js';
import type { Variant } from './variant.js';

export function emitCreate(pair: PairPlan, frame: Frame): Part {
  const { construction, before, after } = pair.body;
  const { operation, async } = frame.variant;
  const passesArguments =
    construction.kind === 'arguments' && operation !== 'patch' && operation !== 'fill';
  const names = passesArguments ? construction.fields : [];
  const isArgument = (write: FieldPlan['write']): boolean => names.includes(pathText(write));
  // Without waiting, each field is written at once, and one variable serves them all.
  const fields = pair.body.fields.map(
    (plan) =>
      new FieldCode(
        lowerField(plan, frame.variant),
        async || isArgument(plan.write) ? variableFor(pathText(plan.write), frame) : js`value`,
        frame,
      ),
  );
  const args = names.flatMap(
    (name) => fields.findLast((field) => pathText(field.field.to) === name) ?? [],
  );
  const rest = fields.filter((field) => !isArgument(field.field.to));
  const start = [
    emitConstruction(
      pair,
      args.map((field) => field.value),
      frame,
    ),
    (pair.tracked || frame.variant.tracked) && js`trail.destination = destination;`,
  ];
  if (async && waitsOnlyAtEnd(pair, frame.variant))
    return [js`let pending;`, start, emitWritesWhenReady(pair, rest, frame)];
  return [
    async ? js`let pending;` : js`let value;`,
    computeAll(args, frame),
    start,
    emitHooks(before, frame),
    async
      ? [computeAll(rest, frame), writeAll(rest)]
      : rest.map((field) => field.computeAndWrite()),
    emitHooks(after, frame),
    js`return destination;`,
  ];
}

/** Most pairs wait at one point at most, for their fields' values, and so need no generator. */
export function waitsOnlyAtEnd({ body }: PairPlan, { operation }: Variant): boolean {
  const isSimple = ({ when, conversion, write, value }: FieldPlan): boolean =>
    !when &&
    !conversion &&
    write.length === 1 &&
    !flattenValue(value).some((part) => part.kind === 'list' && part.container === 'managed');
  const hasHooks = body.before.length > 0 || body.after.length > 0;
  return (
    operation === 'create' &&
    body.construction.kind === 'new' &&
    !hasHooks &&
    body.fields.every(isSimple)
  );
}

function emitWritesWhenReady(pair: PairPlan, fields: readonly FieldCode[], frame: Frame): Part {
  if (fields.length === 0) return js`return destination;`;
  const { unit } = frame;
  const values = joined(fields.map((field) => field.value));
  const write = unit.helper(
    'write',
    (name) => js`function ${name}(destination, ${values}) {
      ${frame.locating(js`${writeAll(fields)}`, pairName(pair))}
      return destination;
    }`,
  );
  return js`let ${values};
    ${fields.map((field) => field.compute())}
    at = "";
    return pending ? ${unit.call('writeWhenReady', write, js`destination`, js`[${values}]`, pairName(pair))} : ${write}(destination, ${values});`;
}

function emitConstruction(
  { destination, body: { construction } }: PairPlan,
  args: readonly Code[],
  frame: Frame,
): Part {
  const { unit, variant } = frame;
  if (variant.operation === 'fill') return undefined;
  if (variant.operation === 'patch') {
    const blank = variant.keepsClass
      ? unit.call('withoutDefaults', unit.call('construct', unit.class(destination)))
      : js`{}`;
    return js`const destination = ${blank};`;
  }
  switch (construction.kind) {
    case 'new':
      return js`const destination = ${construction.risky ? unit.call('construct', unit.class(destination)) : js`new ${unit.class(destination)}()`};`;
    case 'arguments':
      return js`at = "";
        const destination = new ${unit.class(destination)}(${joined(args)});`;
    case 'factory':
      return js`const destination = ${unit.call('fromFactory', frame.settled(js`${unit.reference(construction.factory, 'factory')}(source, context)`))};`;
  }
}
