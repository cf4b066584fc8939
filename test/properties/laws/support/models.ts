// Random models, as plain data so that a counterexample shrinks and prints. Each feature is drawn
// by itself, since faults lie where features meet.
import fc from 'fast-check';

export interface Field {
  name: string;
  /** `money` needs a converter. `paths` is a parent that is filled through `name.id` and `name.label`. */
  kind: 'text' | 'number' | 'money' | 'object' | 'paths';
  container: 'one' | 'list' | 'record' | 'keyed';
  /** For an object: the index of its type. */
  target: number;
  /** For paths: what the parent is, and whether the source has it too, with the same class. */
  parent: 'class' | 'toJSON' | 'row' | 'json';
  hasWhole: boolean;
  rule: 'name' | 'rename' | 'path' | 'function' | 'needs' | 'convert';
  guard: 'none' | 'when' | 'ignore' | 'ignoreSource';
  /** Whether the guard comes by `include` or `reverse`. If not, it has to beat a rule that does. */
  inheritsGuard: boolean;
  /** Whether the source declares the field's type. */
  isTyped: boolean;
  isArgument: boolean;
}

/** A source class, a destination class and the mapping between them. */
export interface Type {
  fields: Field[];
  rulesBy: 'itself' | 'include' | 'reverse';
  construction: 'new' | 'setters' | 'arguments' | 'factory';
  /** Every subtype hides `remark`. A `restricted` one does only that, and keeps the destination. */
  subtype: 'none' | 'class' | 'tag' | 'restricted';
  /** `primary` makes the destination a TypeORM entity. */
  key: 'plain' | 'primary' | 'ignored';
  isFromObject: boolean;
  isSnakeCase: boolean;
  hasHooks: boolean;
  /** Whether each class has a field that the other lacks, so that a plain object's shape tells. */
  hasExtras: boolean;
}

/** The first type is the top. Types may refer to any other, themselves included. */
export interface Model {
  types: Type[];
  cycles: 'error' | 'preserve' | 'omit';
}

const oneOf = fc.constantFrom;
const sometimes = oneOf(false, false, true);
const mostly = oneOf(true, true, false);

const field = fc.record<Field>({
  name: oneOf('redPart', 'bluePart', 'greenPart', 'greyPart', 'pinkPart', 'tealPart'),
  kind: oneOf('text', 'text', 'number', 'money', 'object', 'object', 'object', 'paths', 'paths'),
  container: oneOf('one', 'one', 'one', 'list', 'record', 'keyed', 'keyed'),
  target: fc.nat(2),
  parent: oneOf('class', 'toJSON', 'row', 'row', 'json'),
  hasWhole: sometimes,
  rule: oneOf('name', 'name', 'rename', 'path', 'function', 'needs', 'convert'),
  guard: fc.oneof(
    { weight: 3, arbitrary: oneOf('none') },
    { weight: 1, arbitrary: oneOf('when', 'ignore', 'ignoreSource') },
  ),
  inheritsGuard: sometimes,
  isTyped: mostly,
  isArgument: fc.boolean(),
});

const type = fc.record<Type>({
  fields: fc.uniqueArray(field, { minLength: 1, maxLength: 4, selector: (it) => it.name }),
  rulesBy: oneOf('itself', 'include', 'reverse'),
  construction: oneOf('new', 'setters', 'arguments', 'factory'),
  subtype: oneOf('none', 'none', 'class', 'tag', 'restricted'),
  key: oneOf('plain', 'primary', 'ignored'),
  isFromObject: oneOf(false, false, false, true),
  isSnakeCase: sometimes,
  hasHooks: sometimes,
  hasExtras: mostly,
});

export const isComputed = ({ rule }: Field) => ['function', 'needs', 'convert'].includes(rule);
export const isIgnored = ({ guard }: Field) => guard === 'ignore' || guard === 'ignoreSource';

const simple = (name: string, more?: Partial<Field>): Field => ({
  name,
  kind: 'text',
  container: 'one',
  target: 0,
  parent: 'class',
  hasWhole: false,
  rule: 'name',
  guard: 'none',
  inheritsGuard: false,
  isTyped: true,
  isArgument: false,
  ...more,
});

/** The drawn fields, and those that every type has. */
export const fieldsOf = (type: Type, isSubtype = false): Field[] => [
  simple('id', { kind: 'number', guard: type.key === 'ignored' ? 'ignore' : 'none' }),
  simple('code', { isArgument: type.construction === 'arguments' }),
  simple('remark'),
  ...(type.subtype === 'tag' ? [simple('typeTag')] : []),
  ...(isSubtype && type.subtype !== 'restricted' ? [simple('detail')] : []),
  ...type.fields,
];

/** Bends what was drawn into a model that has to start. */
function valid({ types, cycles }: Model): Model {
  const validField = (drawn: Field, owner: Type): Field => {
    const it = { ...drawn, target: drawn.target % types.length };
    const isObject = it.kind === 'object';
    if (!isObject) it.container = it.kind === 'text' && it.container === 'list' ? 'list' : 'one';
    if (isObject && it.rule === 'convert') it.rule = 'function';
    // The mapper cannot know what a function reads.
    if (it.guard === 'ignoreSource' && isComputed(it) && it.rule !== 'convert') it.rule = 'rename';
    // On one mapping, a rule and an ignore contradict each other.
    it.inheritsGuard &&= owner.rulesBy !== 'itself';
    const isAlone = owner.rulesBy === 'itself' || it.inheritsGuard;
    if (it.kind === 'paths' || (isIgnored(it) && isAlone)) it.rule = 'name';
    // The mapping that is reversed writes the source's field, and so needs its type.
    it.isTyped ||= it.kind === 'paths' && owner.rulesBy === 'reverse';
    it.isTyped &&= !owner.isFromObject && !(isObject && types[it.target]!.isFromObject);
    it.isArgument &&= owner.construction === 'arguments' && it.kind !== 'paths' && !isIgnored(it);
    return it;
  };
  const validType = (drawn: Type): Type => {
    const it = { ...drawn };
    if (it.isFromObject && it.rulesBy === 'reverse') it.rulesBy = 'itself';
    if (it.isFromObject && it.subtype !== 'none') it.subtype = 'tag';
    return { ...it, fields: it.fields.map((each) => validField(each, it)) };
  };
  return { types: types.map(validType), cycles };
}

interface Adapt {
  type?: Partial<Type>;
  field?: Partial<Field>;
  cycles?: Model['cycles'];
  /** Keeps objects out of constructors' arguments, which cannot be part of a cycle. */
  isCyclic?: boolean;
}

/** Models, with what a law cannot use changed by `adapt`. */
export function models(adapt: Adapt = {}): fc.Arbitrary<Model> {
  const adaptedField = (drawn: Field, isFirstOfTop: boolean): Field => {
    // Without an object in the top type, the other types would never be used.
    const it = { ...drawn, ...adapt.field, ...(isFirstOfTop && { kind: 'object' as const }) };
    if (isFirstOfTop && isIgnored(it)) it.guard = 'none';
    return adapt.isCyclic && it.kind === 'object' ? { ...it, isArgument: false } : it;
  };
  const adapted = (it: Type, typeIndex: number): Type => ({
    ...it,
    ...adapt.type,
    fields: it.fields.map((each, index) => adaptedField(each, typeIndex + index === 0)),
  });
  return fc
    .record<Model>({
      types: fc.array(type, { minLength: 1, maxLength: 3 }),
      cycles: oneOf('error', 'preserve', 'preserve', 'omit'),
    })
    .map((it) => valid({ types: it.types.map(adapted), cycles: adapt.cycles ?? it.cycles }));
}

/** Models, each with whether its data may contain itself. */
export const graphs = (adapt: Adapt = {}) =>
  fc.oneof(
    ...[false, true].map((isCyclic) =>
      models({ ...adapt, isCyclic }).map((model) => ({ model, isCyclic })),
    ),
  );

/** Whether the mapping of `type` has to be found for a plain object in this field. */
export function takesSpread(
  field: Pick<Field, 'rule' | 'isTyped'>,
  type: Type,
  onlyGuards = false,
) {
  if (type.isFromObject) return true;
  if (field.rule === 'function' || field.rule === 'needs') return false;
  return field.isTyped || (type.subtype !== 'restricted' && (type.hasExtras || onlyGuards));
}
