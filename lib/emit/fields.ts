import { type FieldPlan, flattenValue, lastOf, pathText } from '../plan/plan.js';
import { readField, readPath, withParent, writeField } from './access.js';
import { type Code, joined, js, literal, type Part } from './code.js';
import type { Frame } from './frame.js';
import { emitValue } from './values.js';
import { forNew, isUpdate, keepsAbsent } from './variant.js';

const IN_PLACE = new Set(['untyped', 'object', 'dynamic', 'list', 'map', 'record']);

/** The code of one field: `compute` puts its value into a variable, and `write` stores that. */
export class FieldCode {
  /** The field in an error's path: the source's name, or the destination's for a function. */
  readonly label: string;
  /** Whether an update may change the object that is there instead of replacing it. */
  readonly #isInPlace: boolean;

  constructor(
    readonly plan: FieldPlan,
    readonly value: Code,
    private readonly frame: Frame,
  ) {
    const { read, write } = plan;
    this.label = pathText(read.kind === 'path' && read.path.length > 0 ? read.path : write);
    const { readable, writable } = lastOf(write);
    this.#isInPlace =
      isUpdate(frame.variant) &&
      readable &&
      writable &&
      flattenValue(plan.value).some((part) => IN_PLACE.has(part.kind));
  }

  compute(): Code {
    const { value, frame } = this;
    const { unit, variant } = frame;
    const conditions = this.#conditions();
    const steps = [
      ...this.#read(),
      ...this.#steps().map((step) => js`${value} = ${frame.sequence(value, value, step)};`),
    ];
    return js`at = ${this.label};
      ${
        conditions.length === 0
          ? steps
          : js`if (${joined(conditions, js` && `)}) {
        ${steps}
      } else {
        ${value} = undefined;
      }`
      }
      ${variant.async && js`if (${unit.call('isThenable', value)}) pending = ${value} = ${unit.call('pendingAt', value, js`at`)};`}`;
  }

  write(): Code {
    const { value, frame, plan } = this;
    const field = lastOf(plan.write);
    const store = (owner: Code): Code => {
      const assign = writeField(owner, field, value, frame);
      const present = readField(owner, field, frame);
      const isManaged = field.type.kind === 'list' && field.type.container === 'managed';
      if (isManaged && frame.variant.operation !== 'patch' && !isUpdate(frame.variant)) {
        return js`${value} = ${frame.unit.call('refill', present, value, literal(false))};
          ${assign}`;
      }
      if (!this.#isInPlace) return assign;
      // A getter may have handed out a copy, which then has to be stored.
      return js`${value} = ${frame.variant.async ? frame.settled(frame.unit.call('commit', value)) : frame.unit.call('commit', value)};
        if (${present} !== ${value}) ${assign}`;
    };
    return js`if (${value} !== undefined) {
      ${withParent(plan.write.slice(0, -1), value, store, frame)}
    }`;
  }

  /** What the destination holds now, or undefined where a parent is missing. */
  #present(owner = js`destination`): Code {
    return this.plan.write.reduce((holder, field, index) => {
      const read = (from: Code): Code => readField(from, field, this.frame);
      return index === 0
        ? read(holder)
        : js`((parent) => parent == null ? undefined : ${read(js`parent`)})(${holder})`;
    }, owner);
  }

  #conditions(): Code[] {
    const { plan, frame } = this;
    const { unit, variant } = frame;
    const conditions: Code[] = [];
    if (isUpdate(variant) && (variant.destinationFilter ?? 'all') !== 'all') {
      conditions.push(
        js`${this.#present()} ${variant.destinationFilter === 'null' ? js`==` : js`!=`} null`,
      );
    }
    if (plan.read.kind === 'function' && plan.needs?.length && keepsAbsent(variant)) {
      const tests = plan.needs.map((path) =>
        unit.call(
          'isPresent',
          js`source`,
          unit.reference(
            path.map((step) => step.name),
            'needs',
          ),
        ),
      );
      conditions.push(js`(${joined(tests, js` || `)})`);
    }
    if (plan.when)
      conditions.push(frame.settled(js`${unit.reference(plan.when, 'when')}(source, context)`));
    return conditions;
  }

  #read(): Part[] {
    const { plan, value, frame } = this;
    if (plan.read.kind === 'path') return readPath(js`source`, plan.read.path, value, frame);
    const call = frame.unit.reference(plan.read.call, `resolve_${pathText(plan.write)}`);
    const isWatched = frame.variant.operation === 'patch' && !plan.needs;
    return [
      js`${value} = ${isWatched ? frame.unit.call('callIfSent', call, js`source`, js`context`) : js`${call}(source, context)`};`,
    ];
  }

  /** Expressions, each of which takes the variable one step nearer to the destination's value. */
  #steps(): Code[] {
    const { plan, value, frame } = this;
    const { unit, variant } = frame;
    if (variant.sourceFilter === 'null') return [js`${value} === null ? null : undefined`];
    const steps: Code[] = [];
    if (variant.sourceFilter === 'valued') steps.push(js`${value} ?? undefined`);
    if (plan.convert) {
      const convert = unit.reference(plan.convert, `convert_${pathText(plan.write)}`);
      steps.push(
        js`${value} == null ? ${value} : ${convert}(${unit.call('notPromise', value)}, context)`,
      );
    }
    steps.push(this.#conversion());
    if (plan.fallback) {
      const isMissing = keepsAbsent(variant) ? js`${value} === null` : js`${value} == null`;
      const fallback = emitValue(plan.fallback.plan, value, frame.with(forNew(variant)));
      steps.push(
        js`${isMissing} ? ${frame.sequence(unit.reference(plan.fallback.value, 'fallback'), value, fallback)} : ${value}`,
      );
    }
    if (variant.operation === 'rebuild')
      steps.push(js`${value} === undefined ? ${this.#present(js`previous`)} : ${value}`);
    if (isUpdate(variant) && !lastOf(plan.write).writable)
      steps.push(unit.call('unchanged', value, this.#present()));
    return steps;
  }

  #conversion(): Code {
    const { plan, value, frame } = this;
    if (!this.#isInPlace) return emitValue(plan.value, value, frame);
    const current = js`current`;
    const updated = frame.sequence(
      this.#present(),
      current,
      emitValue(plan.value, value, frame, current),
    );
    // An ORM's collection cannot be null, so null empties it.
    const isManaged = plan.value.kind === 'list' && plan.value.container === 'managed';
    if (isManaged) return js`${value} === undefined ? ${value} : (${value} ??= [], ${updated})`;
    return js`${value} == null ? ${value} : ${updated}`;
  }
}
