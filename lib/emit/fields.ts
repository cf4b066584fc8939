import { type ConversionPlan, type FieldPlan, flattenValue, lastOf } from '../plan/plan.js';
import { pathText } from '../rules/paths.js';
import { readField, readPresent, withParent, writeField } from './access.js';
import { type Code, joined, js, literal, type Part, property } from './code.js';
import type { Frame } from './frame.js';
import { emitConditions, emitRead } from './reading.js';
import { alreadyFits, emitScalarConversion, emitValue } from './values.js';
import { forNew, isUpdate, keepsAbsent } from './variant.js';

const IN_PLACE = new Set(['untyped', 'object', 'dynamic', 'list', 'map', 'record']);

/** The code of one field: `compute` puts its value into a variable, and `write` stores that. */
export class FieldCode {
  /** The field in an error's path: the source's name, or the destination's for a function. */
  readonly label: string;
  /** Whether an update may change the object that is there instead of replacing it. */
  readonly #isInPlace: boolean;
  /** Whether its conversion changes the destination or must see the writes before it. */
  readonly convertsOnWrite: boolean;

  constructor(
    readonly plan: FieldPlan,
    readonly value: Code,
    private readonly frame: Frame,
  ) {
    const { read, write, conversion } = plan;
    const { readable, writable } = lastOf(write);
    const updates = isUpdate(frame.variant);
    this.label = pathText(read.kind === 'path' && read.path.length > 0 ? read.path : write);
    this.#isInPlace =
      updates &&
      readable &&
      writable &&
      !conversion &&
      flattenValue(plan.value).some((part) => IN_PLACE.has(part.kind));
    const seesWrites =
      conversion?.method?.on === 'destination' ||
      (conversion?.takesCurrent && (conversion.isShared || !updates));
    this.convertsOnWrite = Boolean(conversion?.avoidSet || seesWrites);
  }

  compute(): Code {
    return this.#compute(emitConditions(this.plan, this.frame), this.#stepsBeforeWrite());
  }

  #compute(conditions: readonly Code[], steps: readonly Code[]): Code {
    const { value, frame } = this;
    const { unit, variant } = frame;
    const statements = [emitRead(this.plan, value, frame), this.#apply(steps)];
    return js`at = ${this.label};
      ${
        conditions.length === 0
          ? statements
          : js`if (${joined(conditions, js` && `)}) {
        ${statements}
      } else {
        ${value} = undefined;
      }`
      }
      ${variant.async && js`if (${unit.call('isThenable', value)}) pending = ${value} = ${unit.call('pendingAt', value, js`at`)};`}`;
  }

  write(): Code {
    const { value, frame, plan } = this;
    return js`${this.convertsOnWrite && [this.#apply(this.#convert()), js`${value} = ${frame.settled(value)};`]}
      ${
        !plan.conversion?.avoidSet &&
        js`if (${value} !== undefined) {
        ${withParent(plan.write, value, (owner) => this.#store(owner), frame)}
      }`
      }`;
  }

  /** Both at once, for a sync call. A scalar that fits as it is needs no test for absence. */
  computeAndWrite(): Part {
    const { value, frame, plan } = this;
    const conditions = emitConditions(plan, frame);
    const steps = this.#stepsBeforeWrite();
    const hasRules = plan.conversion !== undefined || conditions.length > 0 || steps.length > 1;
    if (plan.value.kind !== 'scalar' || hasRules)
      return [this.#compute(conditions, steps), this.write()];
    return js`at = ${this.label};
      ${emitRead(plan, value, frame)}
      if (${alreadyFits(plan.value, value)} || (${value} = ${emitScalarConversion(plan.value.to, value, frame)}) !== undefined) {
        ${withParent(plan.write, value, (owner) => this.#store(owner), frame)}
      }`;
  }

  /** Statements that note what the field holds, and that put it back. */
  undo(): { save: Code; restore: Code } | undefined {
    const { plan, frame } = this;
    const [field, ...rest] = plan.write;
    if (rest.length > 0 || !field.readable || !field.writable) return undefined;
    const old = frame.unit.names.next(`${field.name}Before`);
    return {
      save: js`const ${old} = ${this.#present()};`,
      restore: js`if (${this.#present()} !== ${old}) ${writeField(js`destination`, field, old, frame)}`,
    };
  }

  /** Whether the computed value is the key of another row than the destination. */
  namesOtherRow(): Code | undefined {
    const [field, ...rest] = this.plan.write;
    return field.isKey && rest.length === 0
      ? this.frame.unit.call('isOtherKey', this.value, this.#present())
      : undefined;
  }

  #store(owner: Code): Code {
    const { value, frame } = this;
    const { unit, variant } = frame;
    const field = lastOf(this.plan.write);
    const assign = writeField(owner, field, value, frame);
    const present = readField(owner, field, frame);
    const isManaged =
      field.type.kind === 'list' &&
      field.type.container === 'managed' &&
      variant.operation !== 'patch';
    if (!this.#isInPlace && !isManaged) return assign;
    const written = this.#isInPlace
      ? unit.call('commit', value)
      : unit.call('refill', present, value, literal(false));
    // A getter may have handed out a copy, which then has to be stored.
    return js`${value} = ${variant.async ? frame.settled(written) : written};
      if (${present} !== ${value}) ${assign}
      ${field.needsMarking && js`else if (typeof ${value} === "object") ${unit.call('markChanged', owner, field.name)};`}`;
  }

  #present(owner = js`destination`): Code {
    return readPresent(owner, this.plan.write, this.frame);
  }

  /** Each step is an expression that takes the variable nearer to the destination's value. */
  #apply(steps: readonly Code[]): Part {
    const { value, frame, plan } = this;
    const isRight =
      frame.variant.async &&
      steps.length === 1 &&
      !this.convertsOnWrite &&
      alreadyFits(plan.value, value);
    return steps.map(
      (step) =>
        js`${isRight && js`if (!(${isRight})) `}${value} = ${frame.sequence(value, value, step)};`,
    );
  }

  #stepsBeforeWrite(): Code[] {
    return [...this.#filter(), ...(this.convertsOnWrite ? [] : this.#convert())];
  }

  #filter(): Code[] {
    const { value } = this;
    const { sourceFilter = 'all' } = this.frame.variant;
    if (sourceFilter === 'all') return [];
    return [
      sourceFilter === 'valued'
        ? js`${value} ?? undefined`
        : js`${value} === null ? null : undefined`,
    ];
  }

  #convert(): Code[] {
    const { plan, value, frame } = this;
    const { unit, variant } = frame;
    const { convert, conversion, fallback } = plan;
    const steps: Code[] = [];
    if (convert) {
      const call = unit.reference(convert, `convert_${pathText(plan.write)}`);
      steps.push(
        js`${value} == null ? ${value} : ${call}(${unit.call('notPromise', value)}, context)`,
      );
    }
    if (conversion) steps.push(this.#callConversion(conversion));
    if (conversion?.avoidSet) return steps;
    steps.push(this.#toDestinationType());
    if (fallback) {
      const isMissing = keepsAbsent(variant) ? js`${value} === null` : js`${value} == null`;
      const copy = emitValue(fallback.plan, value, frame.with(forNew(variant)));
      steps.push(
        js`${isMissing} ? ${frame.sequence(unit.reference(fallback.value, 'fallback'), value, copy)} : ${value}`,
      );
    }
    if (variant.operation === 'rebuild')
      steps.push(js`${value} === undefined ? ${this.#present(js`previous`)} : ${value}`);
    if (isUpdate(variant) && !lastOf(plan.write).writable)
      steps.push(unit.call('unchanged', value, this.#present()));
    return steps;
  }

  #callConversion({
    name,
    call,
    method,
    takesCurrent,
    acceptNull,
    isShared,
  }: ConversionPlan): Code {
    const { value } = this;
    const { unit, variant } = this.frame;
    const args = joined([takesCurrent && this.#present(), unit.call('notPromise', value)]);
    const target = unit.reference(call, `convert_${name}`);
    const owner = method?.on === 'source' ? js`source` : js`destination`;
    // The object's own method comes first, so that a subclass can override it.
    const result = method
      ? js`(${property(owner, method.name)} ?? ${target}).call(${owner}, ${args})`
      : js`${target}(${args})`;
    if (acceptNull && variant.sourceFilter !== 'null')
      return js`${value} === undefined ? ${value} : ${result}`;
    // Among several fields that feed one, a null must not wipe what the others gave.
    return js`${value} == null ? ${isShared ? js`undefined` : value} : ${result}`;
  }

  #toDestinationType(): Code {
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
