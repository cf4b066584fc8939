// Reads `a[]=`, `a[0]=` and `a[b]=`, whatever the app's parser has or has not made of them.
// `qs` cannot tell a list from a record with numeric keys, and past its limits it changes the result where we must refuse.
import { MappingError } from '../../errors/errors.js';
import { cached } from '../../runtime/cached.js';
import { type Bag, isObject, isPlainObject, setKey } from '../../runtime/class.js';
import { invalid, keyStep, locate } from '../../runtime/failures.js';
import { type FieldType, UNKNOWN } from '../../schema/field-type.js';
import { type InputField, InputFields } from './input-fields.js';

export const BRACKET_LIMITS = { depth: 32, index: 999, values: 1000 } as const;

const INDEX = /^(?:0|[1-9]\d*)$/;

/** All that was sent at and below one key. */
class Branch {
  readonly values: unknown[] = [];
  readonly children = new Map<string, Branch>();
  isList = false;
}

/** A copy of a text request with its bracket keys as lists and objects. */
export function readBrackets(sent: unknown, type: FieldType, fields: InputFields): unknown {
  return isPlainObject(sent) && isFlat(sent) ? sent : new BracketReader(fields).read(sent, type, 0);
}

/** Most queries have only values, and lists of them. */
function isFlat(sent: Bag): boolean {
  for (const key in sent) {
    const value = sent[key];
    if (
      key.includes('[') ||
      (isObject(value) && !(Array.isArray(value) && value.findIndex(isNoText) < 0))
    )
      return false;
  }
  return true;
}

const isNoText = (value: unknown): boolean => typeof value !== 'string';

class BracketReader {
  #valueCount = 0;

  constructor(private readonly fields: InputFields) {}

  /** Where no type leads, what a parser has made stays as it is. */
  read(value: unknown, type: FieldType, depth: number): unknown {
    const isOpened = 'item' in type || this.fields.dtoOf(type) !== undefined;
    if (!isOpened || !(Array.isArray(value) || isPlainObject(value))) return value;
    const branch = new Branch();
    if (Array.isArray(value)) this.#add(branch, value);
    else {
      const declared = this.#fieldsOf(type);
      for (const [key, item] of Object.entries(value)) {
        const isLiteral = !key.includes('[') || declared.some((it) => it.sentName === key);
        this.#insert(branch, (!isLiteral && segmentsOf(key, depth)) || [key], item, depth);
      }
      if (branch.children.size === 0 && !branch.isList) return value;
    }
    return this.#build(branch, type, depth);
  }

  #insert(root: Branch, path: readonly string[], value: unknown, depth: number): void {
    if (depth + path.length - 1 > BRACKET_LIMITS.depth) throw tooDeepKey();
    this.#valueCount += path.length === 1 ? 0 : Array.isArray(value) ? value.length : 1;
    if (this.#valueCount > BRACKET_LIMITS.values)
      throw pastLimit(`at most ${BRACKET_LIMITS.values} values with bracket keys`);
    let branch = root;
    for (const [position, segment] of path.entries()) {
      const isAppended = segment === '' && position > 0;
      if (isAppended && position === path.length - 1) branch.isList = true;
      else branch = cached(branch.children, isAppended ? '0' : segment, () => new Branch());
    }
    this.#add(branch, value);
  }

  #add(branch: Branch, value: unknown): void {
    if (!Array.isArray(value)) return void branch.values.push(value);
    // A multipart parser leaves holes, up to any index.
    const items: unknown[] = Object.values(value);
    if (items.length < value.length) requireIndex(value.length - 1);
    branch.isList = true;
    for (const item of items) branch.values.push(item);
  }

  #build({ values, children, isList }: Branch, type: FieldType, depth: number): unknown {
    if (depth > BRACKET_LIMITS.depth + 1) throw tooDeepKey();
    const itemType = 'item' in type ? type.item : UNKNOWN;
    const items = (): unknown[] => values.map((it) => this.read(it, itemType, depth + 1));
    if (children.size === 0)
      return isList || values.length > 1 ? items() : this.read(values[0], type, depth);

    const hasOwnKeys = ['record', 'map', 'class'].includes(type.kind);
    // With no list declared, `a[101]=` is a key and not a position.
    const isIndex = (key: string): boolean =>
      INDEX.test(key) && ('item' in type || Number(key) < children.size);
    if (!hasOwnKeys && [...children.keys()].every(isIndex)) {
      const indexed = [...children].sort(([a], [b]) => Number(a) - Number(b));
      requireIndex(Number(indexed.at(-1)?.[0]));
      return [
        ...indexed.map(([key, it]) => this.#at(Number(key), it, itemType, depth)),
        ...items(),
      ];
    }
    if (values.length > 0) throw invalid('a value or fields', undefined, 'both');
    const declared = this.#fieldsOf(type);
    const object: Bag = {};
    for (const [key, child] of children) {
      const held =
        hasOwnKeys && 'item' in type ? type.item : declared.find((it) => it.sentName === key)?.type;
      setKey(object, key, this.#at(keyStep(key), child, held ?? UNKNOWN, depth));
    }
    return object;
  }

  #at(step: string | number, branch: Branch, type: FieldType, depth: number): unknown {
    try {
      return this.#build(branch, type, depth + 1);
    } catch (error) {
      throw locate(error, step);
    }
  }

  /** One object may stand for a list of them. */
  #fieldsOf(type: FieldType): readonly InputField[] {
    const dto = this.fields.dtoOf(
      type.kind === 'list' || type.kind === 'one-or-many' ? type.item : type,
    );
    return dto ? this.fields.of(dto) : [];
  }
}

/** `a[b][]` is a, b and an empty one. A parser that stopped at its own depth leaves `[b][c]`. Undefined for any other key. */
function segmentsOf(key: string, depth: number): string[] | undefined {
  const start = key.indexOf('[');
  if (!key.endsWith(']') || (start === 0 && depth === 0)) return undefined;
  const inner = key.slice(start + 1, -1).split('][', BRACKET_LIMITS.depth + 2);
  if (inner.some((segment) => segment.includes('[') || segment.includes(']'))) return undefined;
  return start === 0 ? inner : [key.slice(0, start), ...inner];
}

function requireIndex(index: number): void {
  if (index > BRACKET_LIMITS.index) throw pastLimit(`indexes up to ${BRACKET_LIMITS.index}`);
}

function tooDeepKey(): MappingError {
  return pastLimit(`at most ${BRACKET_LIMITS.depth} levels of bracket keys`);
}

function pastLimit(expected: string): MappingError {
  return invalid(expected, undefined, 'more');
}
