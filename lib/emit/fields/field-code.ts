import { lastOf, type ValuePlan } from '../../plan/plan.js';
import { readField, writeField } from '../access.js';
import { type Code, joined, js, type Part } from '../code.js';
import type { Frame } from '../frame.js';
import { alreadyFits } from '../type-tests.js';
import { emitScalarConversion } from '../values.js';
import { emitStep, type Held } from './converting.js';
import { emitGuard, emitRead } from './reading.js';
import { type FieldSteps, isManaged, type Step } from './steps.js';

/** What a pair's function does for one field of its destination, with or without paths into it. */
export interface Slot {
  /** The variables that `compute` fills, which an async call then waits for. */
  readonly variables: readonly Code[];
  compute(): Part;
  /** The rest of what can fail before the writes. */
  prepare(): Part;
  write(): Part;
  /** All three at once, for a new object in a sync call. */
  computeAndWrite(): Part;
}

/** The object that a field is in. */
export interface Owner extends Held {
  readonly object: Code;
}

/** Prints one field's steps: `compute` puts its value into a variable, and `write` stores that. */
export class FieldCode implements Slot {
  readonly variables: readonly Code[];

  constructor(
    readonly field: FieldSteps,
    readonly value: Code,
    private readonly owner: Owner,
    private readonly frame: Frame,
  ) {
    this.variables = [value];
  }

  compute(): Code {
    const { field, value, frame } = this;
    const { unit, variant } = frame;
    const guards = field.guards.map((guard) => emitGuard(guard, field, frame));
    const statements = [emitRead(field, value, frame), this.#apply(field.steps)];
    const [first] = field.read.kind === 'path' ? field.read.path : [];
    const guarded = js`if (${joined(guards, js` && `)}) {
      ${statements}
    } else {
      ${value} = ${variant.async && first ? unit.call('passOver', js`source`, first.name) : js`undefined`};
    }`;
    return js`at = ${field.label};
      ${guards.length > 0 ? guarded : statements}
      ${variant.async && js`if (${unit.call('isThenable', value)}) pending = ${value} = ${unit.call('pendingAt', value, js`at`)};`}`;
  }

  prepare(): Part {
    return undefined;
  }

  write(): Code {
    return js`at = ${this.field.label};
      ${this.convertLate()}
      ${this.store()}`;
  }

  convertLate(): Part {
    const { field, value, frame } = this;
    return (
      field.lateSteps.length > 0 && [
        this.#apply(field.lateSteps),
        js`${value} = ${frame.settled(value)};`,
      ]
    );
  }

  store(): Part {
    return (
      this.field.write !== 'none' &&
      js`if (${this.value} !== undefined) {
        ${this.#assign()}
      }`
    );
  }

  /** A scalar that fits as it is needs no test for absence. */
  computeAndWrite(): Part {
    const { field, value, frame } = this;
    const plan = this.#onlyMapping(field.steps);
    if (plan?.kind !== 'scalar' || field.guards.length > 0)
      return [this.compute(), this.convertLate(), this.store()];
    return js`at = ${field.label};
      ${emitRead(field, value, frame)}
      if (${alreadyFits(plan, value)} || (${value} = ${emitScalarConversion(plan.to, value, frame)}) !== undefined) {
        ${this.#assign()}
      }`;
  }

  #assign(): Code {
    const { value, frame } = this;
    const { unit, variant } = frame;
    const { object } = this.owner;
    const field = lastOf(this.field.to);
    const assign = writeField(object, field, value, frame);
    if (this.field.write === 'assign') return assign;
    const present = readField(object, field, frame);
    const committed = unit.call('commit', value);
    return js`${this.field.write === 'commit' && js`${value} = ${variant.async ? frame.settled(committed) : committed};`}
      ${isManaged(field.type) && js`${value} = ${unit.call('fillManaged', present, value)};`}
      if (!${unit.call('holds', present, value)}) ${assign}
      ${field.needsMarking && js`else if (typeof ${value} === "object") ${unit.call('markChanged', object, field.name)};`}`;
  }

  #apply(steps: readonly Step[]): Part {
    const { field, value, frame } = this;
    // An async step is a closure, which a value that fits as it is can do without.
    const plan = frame.variant.async ? this.#onlyMapping(steps) : undefined;
    const fits = plan && alreadyFits(plan, value);
    return steps.map((step) => {
      const next = frame.sequence(
        value,
        value,
        emitStep(step, { value, field, held: this.owner, frame }),
      );
      return js`${fits && js`if (!(${fits})) `}${value} = ${next};`;
    });
  }

  #onlyMapping([step, another]: readonly Step[]): ValuePlan | undefined {
    return (step?.kind === 'map' || step?.kind === 'merge') && !another ? step.plan : undefined;
  }
}
