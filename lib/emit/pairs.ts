import type { UserFunction } from '../config/model.js';
import { pairName } from '../plan/context.js';
import { type PairPlan, pathText } from '../plan/plan.js';
import type { Tracking } from '../runtime/trail.js';
import { type Code, joined, js, type Part } from './code.js';
import { FieldCode } from './fields.js';
import { Frame } from './frame.js';
import { emitSubtypes } from './subtypes.js';
import type { Unit } from './unit.js';
import { forNew, isUpdate, type Variant } from './variant.js';

/** The function for one variant of one pair. A `guard` takes over from its check of the source. */
export function emitPair(
  unit: Unit,
  name: Code,
  pair: PairPlan,
  variant: Variant,
  guard?: (parameters: Code) => Code,
): Code {
  const frame = new Frame(unit, variant);
  const body = js`${!guard && emitSourceCheck(pair, frame)}
    ${emitSubtypes(pair, frame)}
    ${emitTracking(pair, frame)}
    ${isUpdate(variant) ? emitUpdate(pair, frame) : emitCreate(pair, frame)}`;
  const given = {
    create: undefined,
    patch: undefined,
    rebuild: js`previous`,
    fill: js`destination`,
    update: js`destination`,
    stage: js`destination`,
  };
  const parameters = variant.unary
    ? [js`source`]
    : [js`source, context, outer`, given[variant.operation]];
  const signature = joined(parameters);
  const statements = js`${variant.unary && js`const context = undefined, outer = undefined;`}
    ${frame.locating(body, pairName(pair))}`;
  if (!variant.async) {
    return js`function ${name}(${signature}) {
      ${guard?.(signature)}
      ${statements}
    }`;
  }
  // Declared once: making a generator function for each call costs more than the mapping.
  const steps = unit.helper(
    `${String(name)}Steps`,
    (helper) => js`function* ${helper}(${signature}) {
      let result;
      ${statements}
    }`,
  );
  return js`function ${name}(${signature}) {
    ${guard?.(signature)}
    return ${unit.call('drive', js`${steps}(${signature})`)};
  }`;
}

function emitSourceCheck({ source }: PairPlan, { unit }: Frame): Code {
  const isExpected =
    source === Object
      ? js`source?.constructor === Object`
      : js`source instanceof ${unit.class(source)}`;
  return js`if (!(${isExpected}) && (source = ${unit.call('asObject', js`source`)}) == null) return source;`;
}

function emitTracking(pair: PairPlan, { unit }: Frame): Code {
  if (!pair.tracked) return js`const trail = outer;`;
  const tracking: Tracking = { pair, mode: pair.body.cycles, maxDepth: unit.linker.maxDepth };
  return js`const trail = ${unit.call('enter', js`outer`, js`source`, unit.reference(tracking, 'tracking'))};
    if (trail.revisited) return trail.destination;`;
}

function emitCreate(pair: PairPlan, frame: Frame): Part {
  const { construction, before, after } = pair.body;
  const { operation, async } = frame.variant;
  const passesArguments =
    construction.kind === 'arguments' && operation !== 'patch' && operation !== 'fill';
  const names = passesArguments ? construction.fields : [];
  const isArgument = (write: PairPlan['body']['fields'][number]['write']): boolean =>
    names.includes(pathText(write));
  // Without waiting, each field is written at once, and one variable serves them all.
  const fields = pair.body.fields.map(
    (plan) =>
      new FieldCode(
        plan,
        async || isArgument(plan.write) ? variableFor(pathText(plan.write), frame) : js`value`,
        frame,
      ),
  );
  const args = names.flatMap(
    (name) => fields.findLast((field) => pathText(field.plan.write) === name) ?? [],
  );
  const rest = fields.filter((field) => !isArgument(field.plan.write));
  return [
    async ? js`let pending;` : js`let value;`,
    computeAll(args, frame),
    emitConstruction(
      pair,
      args.map((field) => field.value),
      frame,
    ),
    pair.tracked && js`trail.destination = destination;`,
    emitHooks(before, frame),
    async
      ? [computeAll(rest, frame), writeAll(rest)]
      : rest.map((field) => [field.compute(), field.write()]),
    emitHooks(after, frame),
    js`return destination;`,
  ];
}

/** Every value is read and converted before any is written. */
function emitUpdate(pair: PairPlan, frame: Frame): Part {
  const fields = pair.body.fields.map(
    (plan) => new FieldCode(plan, variableFor(pathText(plan.write), frame), frame),
  );
  const writes = js`${undoable(writeAll(fields), fields)}
    ${emitHooks(pair.body.after, frame)}
    return destination;`;
  return [
    frame.variant.async ? js`let pending;` : js`let current;`,
    pair.tracked && js`trail.destination = destination;`,
    emitHooks(pair.body.before, frame),
    computeAll(fields, frame),
    emitOtherRow(pair, fields, frame),
    frame.variant.operation === 'update'
      ? writes
      : js`return () => {
      ${frame.suspendable(frame.locating(writes, pairName(pair)))}
    };`,
  ];
}

/** A conversion that runs among the writes can fail halfway, so there the fields are put back. */
function undoable(writes: Part, fields: readonly FieldCode[]): Part {
  if (!fields.some((field) => field.convertsOnWrite)) return writes;
  const steps = fields.flatMap((field) => field.undo() ?? []);
  return js`${steps.map((step) => step.save)}
    try {
      ${writes}
    } catch (error) {
      ${steps.map((step) => step.restore)}
      throw error;
    }`;
}

/** A nested entity that is given another key is another row, so it is made anew. */
function emitOtherRow(
  pair: PairPlan,
  fields: readonly FieldCode[],
  { unit, variant }: Frame,
): Part {
  const tests =
    variant.operation === 'stage' ? fields.flatMap((field) => field.namesOtherRow() ?? []) : [];
  return (
    tests.length > 0 &&
    js`if (${joined(tests, js` || `)}) return (at = "", ${unit.pair(pair, forNew(variant))}(source, context, outer));`
  );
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

function variableFor(field: string, { unit }: Frame): Code {
  return unit.names.next(`${field}Value`);
}

/** Starts every field before waiting for any, so that they run concurrently. */
function computeAll(fields: readonly FieldCode[], frame: Frame): Part {
  if (fields.length === 0) return undefined;
  const values = joined(fields.map((field) => field.value));
  return [
    js`let ${values};`,
    fields.map((field) => field.compute()),
    frame.variant.async &&
      js`if (pending) {
      at = "";
      pending = undefined;
      [${values}] = yield Promise.all([${values}]);
    }`,
  ];
}

function writeAll(fields: readonly FieldCode[]): Part {
  return fields.map((field) => [js`at = ${field.label};`, field.write()]);
}

function emitHooks(hooks: readonly UserFunction[], frame: Frame): Part {
  const calls = hooks.map(
    (hook) =>
      js`${frame.settled(js`${frame.unit.reference(hook, 'hook')}(source, destination, context)`)};`,
  );
  return hooks.length > 0 && [js`at = "";`, calls];
}
