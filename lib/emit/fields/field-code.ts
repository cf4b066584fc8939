import { lastOf, type ValuePlan } from '../../plan/plan.js';
import { readField, readPresent, withParent, writeField } from '../access.js';
import { type Code, joined, js, literal, type Part } from '../code.js';
import type { Frame } from '../frame.js';
import { alreadyFits } from '../type-tests.js';
import { emitScalarConversion } from '../values.js';
import { emitStep } from './converting.js';
import { emitGuard, emitRead } from './reading.js';
import type { FieldSteps, Step } from './steps.js';

/** Prints one field's steps: `compute` puts its value into a variable, and `write` stores that. */
export class FieldCode {
  constructor(
    readonly field: FieldSteps,
    readonly value: Code,
    private readonly frame: Frame,
  ) {}

  compute(): Code {
    const { field, value, frame } = this;
    const { unit, variant } = frame;
    const guards = field.guards.map((guard) => emitGuard(guard, field, frame));
    const statements = [emitRead(field, value, frame), this.#apply(field.steps)];
    const guarded = js`if (${joined(guards, js` && `)}) {
      ${statements}
    } else {
      ${value} = undefined;
    }`;
    return js`at = ${field.label};
      ${guards.length > 0 ? guarded : statements}
      ${variant.async && js`if (${unit.call('isThenable', value)}) pending = ${value} = ${unit.call('pendingAt', value, js`at`)};`}`;
  }

  write(): Code {
    const { field, value, frame } = this;
    const store = js`if (${value} !== undefined) {
      ${this.#storeOnPath()}
    }`;
    return js`${field.lateSteps.length > 0 && [this.#apply(field.lateSteps), js`${value} = ${frame.settled(value)};`]}
      ${field.write !== 'none' && store}`;
  }

  /** Both at once, for a sync call. A scalar that fits as it is needs no test for absence. */
  computeAndWrite(): Part {
    const { field, value, frame } = this;
    const plan = this.#onlyMapping(field.steps);
    if (plan?.kind !== 'scalar' || field.guards.length > 0) return [this.compute(), this.write()];
    return js`at = ${field.label};
      ${emitRead(field, value, frame)}
      if (${alreadyFits(plan, value)} || (${value} = ${emitScalarConversion(plan.to, value, frame)}) !== undefined) {
        ${this.#storeOnPath()}
      }`;
  }

  /** Statements that note what the field holds, and that put it back. */
  undo(): { save: Code; restore: Code } | undefined {
    const { frame } = this;
    const [field, ...rest] = this.field.to;
    if (rest.length > 0 || !field.readable || !field.writable) return undefined;
    const old = frame.unit.names.next(`${field.name}Before`);
    return {
      save: js`const ${old} = ${this.#present()};`,
      restore: js`if (${this.#present()} !== ${old}) ${writeField(js`destination`, field, old, frame)}`,
    };
  }

  /** Whether the computed value is the key of another row than the destination. */
  namesOtherRow(): Code | undefined {
    const [field, ...rest] = this.field.to;
    return field.isKey && rest.length === 0
      ? this.frame.unit.call('isOtherKey', this.value, this.#present())
      : undefined;
  }

  #storeOnPath(): Code {
    return withParent(this.field.to, this.value, (owner) => this.#store(owner), this.frame);
  }

  #store(owner: Code): Code {
    const { value, frame } = this;
    const { unit, variant } = frame;
    const field = lastOf(this.field.to);
    const assign = writeField(owner, field, value, frame);
    if (this.field.write === 'assign') return assign;
    const present = readField(owner, field, frame);
    const written =
      this.field.write === 'commit'
        ? unit.call('commit', value)
        : unit.call('refill', present, value, literal(false));
    // A getter may have handed out a copy, which then has to be stored.
    return js`${value} = ${variant.async ? frame.settled(written) : written};
      if (${present} !== ${value}) ${assign}
      ${field.needsMarking && js`else if (typeof ${value} === "object") ${unit.call('markChanged', owner, field.name)};`}`;
  }

  #present(): Code {
    return readPresent(js`destination`, this.field.to, this.frame);
  }

  #apply(steps: readonly Step[]): Part {
    const { field, value, frame } = this;
    // An async step is a closure, which a value that fits as it is can do without.
    const plan = frame.variant.async ? this.#onlyMapping(steps) : undefined;
    const fits = plan && alreadyFits(plan, value);
    return steps.map((step) => {
      const next = frame.sequence(value, value, emitStep(step, { value, to: field.to, frame }));
      return js`${fits && js`if (!(${fits})) `}${value} = ${next};`;
    });
  }

  #onlyMapping([step, another]: readonly Step[]): ValuePlan | undefined {
    return (step?.kind === 'map' || step?.kind === 'merge') && !another ? step.plan : undefined;
  }
}
