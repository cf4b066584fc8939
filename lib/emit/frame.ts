import { type Code, js, type Part } from './code.js';
import type { Unit } from './unit.js';
import { isUpdate, type Variant } from './variant.js';

/** The function being written. It hides the difference between the sync and async variants. */
export class Frame {
  constructor(
    readonly unit: Unit,
    readonly variant: Variant,
  ) {}

  with(variant: Variant): Frame {
    return new Frame(this.unit, variant);
  }

  /** The source, for the user's functions. */
  get source(): Code {
    return this.variant.hidesNulls ? this.unit.call('withoutNulls', js`source`) : js`source`;
  }

  /** The object that is there, in a variant that has one. */
  get existing(): Code {
    return this.variant.operation === 'rebuild' ? js`previous` : js`destination`;
  }

  /** The update's `Undo`. A flat update does without one, so the top makes it when it is first asked for. */
  get undo(): Code {
    if (!isUpdate(this.variant)) return js`undefined`;
    return this.variant.operation === 'stage'
      ? js`undo`
      : js`(undo ??= ${this.unit.call('startUndo', js`destination`)})`;
  }

  /** An expression that puts `first` into the variable `name`, once settled, and gives `next`. */
  sequence(first: Code, name: Code, next: Code): Code {
    if (this.variant.async) return this.unit.call('chain', first, js`(${name}) => ${next}`);
    return first === name ? next : js`(${name} = ${first}, ${next})`;
  }

  /** An expression for a result that the next statement needs: waited for, or refused if a promise. */
  settled(expression: Code): Code {
    if (!this.variant.async) return this.unit.call('notPromise', expression);
    return js`(${this.unit.call('isThenable', js`result = ${expression}`)} ? yield result : result)`;
  }

  /** Wraps statements in which `settled` may be used. */
  suspendable(statements: Code): Code {
    if (!this.variant.async) return statements;
    const steps = js`(function* () {
      let result;
      ${statements}
    })()`;
    return js`return ${this.unit.call('drive', steps)};`;
  }

  /** Wraps statements so that any failure gets the path that `at` holds. `onFailure` may change `error`. */
  locating(statements: Code, pair: string, unread = js`undefined`, onFailure?: Part): Code {
    return js`let at = "";
      try {
        ${statements}
      } catch (error) {
        ${onFailure}
        throw ${this.unit.call('failAt', js`error`, js`at`, unread, pair)};
      }`;
  }
}
