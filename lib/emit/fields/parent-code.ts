import { lastOf } from '../../plan/plan.js';
import { openField, pathText } from '../../rules/paths.js';
import { Parent, type ParentRule } from '../../runtime/updates/parent.js';
import type { Field } from '../../schema/field.js';
import { readField } from '../access.js';
import { type Code, joined, js, type Part } from '../code.js';
import type { Frame } from '../frame.js';
import { hasExisting, isUpdate } from '../variant.js';
import { FieldCode, type Owner, type Slot } from './field-code.js';
import type { FieldSteps } from './steps.js';

/** Prints the fields that are written into one object, as `address.city` and `address.zip` are. */
export class ParentCode implements Slot {
  readonly variables: readonly Code[];
  readonly #name: Code;
  readonly #field: Field;
  /** The rule for the object itself, if it is also mapped whole. */
  readonly #whole: FieldCode | undefined;
  readonly #leaves: readonly FieldCode[];
  readonly #key: FieldCode | undefined;
  readonly #inner: readonly ParentCode[];
  readonly #label: string;

  /** `fields` all start with the same `depth + 1` names. */
  constructor(
    fields: readonly [FieldSteps, ...FieldSteps[]],
    depth: number,
    private readonly sharing: Pick<ParentRule, 'writes'>,
    private readonly frame: Frame,
    private readonly outer?: Code,
  ) {
    const { unit, variant } = frame;
    const field = (this.#field = fields[0].to[depth] as Field);
    const name = (this.#name = unit.names.next(`${field.name}Parent`));
    const codeOf = (steps: FieldSteps, owner: Owner): FieldCode =>
      new FieldCode(steps, variableFor(steps, frame), owner, frame);
    const settled = (call: Code): Code => (variant.async ? call : unit.call('notPromise', call));

    const whole = fields.findLast(({ to }) => to.length === depth + 1);
    const isShared = outer && js`${outer}.isCopy`;
    this.#whole =
      whole &&
      codeOf(whole, { object: name, read: () => settled(js`${name}.current()`), isShared });
    const inside = fields.filter(({ to }) => to.length > depth + 1);
    const [leaves, deeper] = splitByParent(inside, depth + 1);
    this.#leaves = leaves.map((leaf) => {
      const found = js`parent`;
      const held = js`(parent) => parent && ${readField(found, lastOf(leaf.to), frame)}`;
      const read = (): Code => unit.call('chain', settled(js`${name}.find()`), held);
      return codeOf(leaf, { object: js`${name}.object`, read, isShared: js`${name}.isCopy` });
    });
    this.#inner = deeper.map((group) => new ParentCode(group, depth + 1, sharing, frame, name));
    const picksRow = hasExisting(variant) || variant.operation === 'patch';
    this.#key = this.#leaves.findLast((leaf) => picksRow && lastOf(leaf.field.to).isKey);
    this.#label = (inside[0] ?? fields[0]).label;
    this.variables = [this.#whole ?? [], this.#leaves, this.#inner]
      .flat()
      .flatMap((it) => it.variables);
  }

  /** The key comes first, since it says whether the object that is there is the one to update. */
  compute(): Part {
    const name = this.#name;
    const [key, whole] = [this.#key, this.#whole];
    return [
      this.open(),
      key && [key.compute(), js`${name}.key = ${key.value};`],
      whole && [whole.compute(), js`${name}.whole = ${whole.value};`],
      [...this.#leaves.filter((leaf) => leaf !== key), ...this.#inner].map((it) => it.compute()),
    ];
  }

  /** The statement that makes the run-time `Parent`. */
  open(): Code {
    const { unit } = this.frame;
    const rule = unit.reference(this.#rule(), `${this.#field.name}Rule`);
    return js`const ${this.#name} = new ${unit.class(Parent)}(${rule}, ${this.outer ?? js`destination`}, source);`;
  }

  prepare(): Part {
    const inside = this.variables.filter((variable) => variable !== this.#whole?.value);
    const given = [this.#whole, this.#key].map((it) => it?.value ?? js`undefined`);
    return [
      js`at = ${this.#allLeaves().reduceRight((rest, { value, field }) => js`${value} !== undefined ? ${field.label} : ${rest}`, js`${this.#label}`)};`,
      js`${this.frame.settled(js`${this.#name}.prepare([${joined(inside)}], ${joined(given)})`)};`,
      this.#inner.map((inner) => inner.prepare()),
    ];
  }

  write(): Part {
    return this.#write((leaf) => leaf.write());
  }

  computeAndWrite(): Part {
    return [js`let ${joined(this.variables)};`, this.compute(), this.prepare(), this.write()];
  }

  /** The one field of a group that has no other. */
  get onlyLeaf(): FieldCode {
    return this.#leaves[0] ?? (this.#inner[0] as ParentCode).onlyLeaf;
  }

  /** Finds the parents and writes a value that is ready, all at once. */
  writeAlone(): Part {
    const opened = (parent: ParentCode): Part => [parent.open(), parent.#inner.map(opened)];
    return [opened(this), this.prepare(), this.#write((leaf) => leaf.store())];
  }

  #allLeaves(): FieldCode[] {
    return [...this.#leaves, ...this.#inner.flatMap((inner) => inner.#allLeaves())];
  }

  #write(writeLeaf: (leaf: FieldCode) => Part): Part {
    const { frame } = this;
    const name = this.#name;
    const undo = isUpdate(frame.variant) ? js`undo` : js`undefined`;
    const values = [...this.#leaves.map((leaf) => leaf.value), ...this.#inner.map(() => js`true`)];
    return js`at = ${this.#whole?.field.label ?? this.#label};
      ${frame.settled(js`${name}.open(${undo}, [${joined(values)}])`)};
      if (${name}.object) {
        ${this.#leaves.map(writeLeaf)}
        ${this.#inner.map((inner) => inner.#write(writeLeaf))}
      }
      ${name}.attach();`;
  }

  #rule(): ParentRule {
    const { unit, variant } = this.frame;
    const declared =
      this.#field.type.kind === 'one-or-many' ? this.#field.type.item : this.#field.type;
    const isPatch = variant.operation === 'patch';
    const type = declared.kind === 'class' && !isPatch ? declared.class : undefined;
    const schema = type && unit.linker.schema.of(type);
    // A patch is a plain object, which has no accessors.
    const isBare = isPatch && !variant.keepsClass;
    const property = (field: Field): Field =>
      isBare
        ? openField(field.name)
        : { ...field, needsMarking: field.needsMarking && isUpdate(variant) };
    const written = [
      ...this.#leaves.map((leaf) => lastOf(leaf.field.to)),
      ...this.#inner.map((it) => it.#field),
    ];
    const [only, another] = written;
    const isKeyAlone =
      only?.isKey &&
      !another &&
      !this.#whole &&
      schema &&
      [...schema.fields.values()].filter((it) => it.isKey).length === 1;
    const refer = isKeyAlone && declared.kind === 'class' ? declared.refer : undefined;
    return {
      ...this.sharing,
      refer: refer && type && only && ((key) => refer(type, only.name, key)),
      field: property(this.#field),
      written: written.map(property),
      type: schema?.isMadePlain ? undefined : type,
      fields: [...(schema?.fields.values() ?? [])],
      key: this.#key && property(lastOf(this.#key.field.to)),
      isMadeForNull: isPatch,
      mayShareWhole: schema?.isValue === true || variant.tracked === true,
    };
  }
}

export function variableFor({ to }: FieldSteps, { unit }: Frame): Code {
  return unit.names.next(`${pathText(to)}Value`);
}

/** The fields that end at `depth` with no path into them, and the others in groups by their field there. */
export function splitByParent(
  fields: readonly FieldSteps[],
  depth: number,
): [FieldSteps[], [FieldSteps, ...FieldSteps[]][]] {
  const nameOf = ({ to }: FieldSteps): string | undefined => to[depth]?.name;
  const parents = new Set(fields.filter(({ to }) => to.length > depth + 1).map(nameOf));
  const groups = [...parents].map((name) => fields.filter((field) => nameOf(field) === name));
  return [
    fields.filter((field) => !parents.has(nameOf(field))),
    groups as [FieldSteps, ...FieldSteps[]][],
  ];
}
