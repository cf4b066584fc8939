import { MappingError } from '../../errors/errors.js';
import { type Bag, type Class, isObject } from '../class.js';
import { invalid } from '../failures.js';
import { construct, through } from '../objects.js';
import { isOpaque, unwrapReference } from '../orm-values.js';
import { chain } from '../promises.js';
import { peekProperty, type Property, readProperty, writeProperty } from '../properties.js';
import { isBlank } from '../scalars.js';
import { constructedLike, copyOf, isFixed, refreeze } from './copies.js';
import { commit, isOtherKey, markChanged, Staged } from './staged.js';
import { isHeldBy } from './state.js';
import type { Undo } from './undo.js';

/** A field that paths are written into, such as `address` for `address.city`. */
export interface ParentRule {
  readonly field: Property & { readonly needsMarking?: boolean };
  /** The fields that are written in it. */
  readonly written: readonly Property[];
  /** Its class and that class's fields. Without one it is a plain object. */
  readonly type?: Class;
  readonly fields: readonly Property[];
  /** Says which row it is: null clears the relation, and another key replaces it. */
  readonly key?: Property;
  /** Set where the key is all that is written: gives what stands for that row. */
  readonly refer?: (key: unknown) => unknown;
  /** A patch has to carry a null, or the field would not be cleared. */
  readonly isMadeForNull: boolean;
  /** Whether the object that is there may be written into. */
  readonly writes: 'always' | "unless the source's" | 'never';
  /** One that was mapped whole is not ours alone: a value class is passed on, and `preserve` shares. */
  readonly mayShareWhole: boolean;
}

/** Finds or makes the object on a path before anything is written, from all the values that go into it. */
export class Parent {
  /** The values for its key and for the whole of it. In an async call they may be promises. */
  key: unknown;
  whole: unknown;
  /** Where to write, once prepared. */
  object: Bag | undefined;
  /** What it holds is shared with another object, and must not be changed in place. */
  isCopy = false;
  /** What the owner's field is to be given, if anything. */
  #result: unknown;
  #isNew = false;
  #original: unknown;
  #found: { readonly value: unknown } | undefined;

  constructor(
    private readonly rule: ParentRule,
    private readonly owner: Parent | Bag,
    private readonly source: Bag,
  ) {}

  /** What the field holds, unless the key is another row's. It is read only when asked for: it may load. */
  current(): unknown {
    const { rule, owner } = this;
    return chain(this.key, (key) =>
      chain(owner instanceof Parent ? owner.find() : owner, (holder) => {
        if (!isObject(holder) || key === null) return undefined;
        return chain(readProperty(holder, rule.field), (held) => {
          const row = unwrapReference(held);
          // An unpopulated reference is a bare id, with nothing to write into.
          if (rule.refer && isOpaque(row)) return undefined;
          return rule.key && isObject(row) && isOtherKey(key, readProperty(row, rule.key))
            ? undefined
            : held;
        });
      }),
    );
  }

  /** The object that is there, or that was mapped whole. */
  find(): unknown {
    this.#found ??= {
      value: chain(this.whole, (whole) =>
        whole === undefined
          ? chain(this.current(), (held) => this.#take(held, this.#isShared(held)))
          : this.#take(whole instanceof Staged ? whole.target : whole, !(whole instanceof Staged)),
      ),
    };
    return this.#found.value;
  }

  /** The last step that can fail. `values` are all that go into it, at any depth. */
  prepare(values: readonly unknown[], whole: unknown, key: unknown): unknown {
    const { rule, owner } = this;
    [this.whole, this.key, this.#result] = [whole, key, key === null ? null : whole];
    if (key === null || values.every((value) => value === undefined)) return this.#checkResult();
    if (owner instanceof Parent && !owner.object) return undefined;

    return chain(this.find(), (existing) => {
      // A new owner may come with one of its own.
      const isInNew = owner instanceof Parent && owner.#isNew && whole === undefined;
      const found = isInNew
        ? this.#take(readProperty(owner.object as Bag, rule.field), false)
        : (existing as Bag | undefined);
      if (found) {
        const isOurs =
          whole !== undefined &&
          !rule.mayShareWhole &&
          !isFixed(found, rule.written) &&
          !(rule.writes !== 'always' && isHeldBy(this.source, found));
        this.object = this.isCopy && !isOurs ? this.#copy(found) : found;
        if (this.object !== found) this.#result = this.object;
      } else if (
        rule.isMadeForNull ||
        values.some((value) => value !== null && value !== undefined)
      ) {
        this.#isNew = true;
        this.#result = rule.refer ? rule.refer(values[0]) : rule.type ? construct(rule.type) : {};
        // A reference has its key already.
        this.object = rule.refer ? {} : (this.#result as Bag);
      }
      this.#checkResult();
    });
  }

  /** Starts the writes: first what was mapped whole. */
  open(undo: Undo | undefined, values: readonly unknown[]): unknown {
    const { object } = this;
    if (undo?.isNeeded && object && !this.#isNew) undo.keep(object, this.rule.written, values);
    return chain(commit(this.#result), (result) => void (this.#result = result));
  }

  /** Ends the writes. */
  attach(): void {
    const { field } = this.rule;
    const holder = this.owner instanceof Parent ? this.owner.object : this.owner;
    const value = this.#original ? refreeze(this.#result, this.#original) : this.#result;
    const isInPlace = value === undefined || this.whole instanceof Staged;
    if (!holder || (value === undefined && !this.object)) return;
    if (!isInPlace) return writeProperty(holder, field, value);
    const held = unwrapReference(peekProperty(holder, field));
    const changed = value ?? this.object;
    // A getter may have handed out a copy, which then has to be stored.
    if (held !== undefined && held !== changed && field.writable)
      writeProperty(holder, field, changed);
    else if (field.needsMarking) markChanged(holder, field.name);
  }

  #copy(found: Bag): Bag {
    // Its constructor guards it, and a path cannot go through that.
    if (Object.isFrozen(found) && !constructedLike(found)) {
      throw new MappingError('READ_ONLY_FIELD', {
        reason: `${this.rule.field.name} is frozen, and only its constructor can make another`,
        fix: 'Map it whole, with constructorArgs(...), and not by a path.',
      });
    }
    return copyOf((this.#original = found), this.rule.fields);
  }

  #take(held: unknown, isShared: boolean): Bag | undefined {
    const found = through(held, this.rule.written[0]?.name ?? '');
    if (found === null || found === undefined || isBlank(found)) return undefined;
    if (!isObject(found)) throw invalid('an object', found);
    this.isCopy = isShared || isFixed(found, this.rule.written);
    return found;
  }

  #isShared(held: unknown): boolean {
    const { rule, owner, source } = this;
    if (rule.writes === 'never' || (owner instanceof Parent && owner.isCopy)) return true;
    return rule.writes !== 'always' && isObject(held) && isHeldBy(source, held);
  }

  #checkResult(): void {
    if (this.#result === undefined || this.#result instanceof Staged || this.rule.field.writable)
      return;
    throw new MappingError('READ_ONLY_FIELD', {
      reason: `${this.rule.field.name} would have to be replaced, and it has no setter`,
      fix: 'Give it one, or map it whole as a constructor argument.',
    });
  }
}
