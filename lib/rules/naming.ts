import type { Naming, NamingConvention } from '../config/model.js';
import type { Field } from '../schema/field.js';
import type { Schema } from '../schema/schema.js';

const WORD_BREAK = /[_-]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u;

function wordsOf(name: string): string[] {
  return name.split(WORD_BREAK).filter(Boolean);
}

function spell(words: readonly string[], convention: NamingConvention = 'camelCase'): string {
  const lower = words.map((word) => word.toLowerCase());
  if (convention === 'snake_case') return lower.join('_');
  if (convention === 'kebab-case') return lower.join('-');
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  return lower
    .map((word, i) => (i > 0 || convention === 'PascalCase' ? capital(word) : word))
    .join('');
}

function sidesDiffer({ source = 'camelCase', destination = 'camelCase' }: Naming): boolean {
  return source !== destination;
}

/** A destination field's name as the source may spell it: `line1` or `line_1`. */
export function sourceSpellings(name: string, naming: Naming): string[] {
  if (!sidesDiffer(naming)) return [name];
  const prefix = /^_*/.exec(name)?.[0] ?? '';
  const variants = [name, name.replace(/(?<=\p{L})(?=\d)/gu, '_')];
  return [...new Set(variants.map((variant) => prefix + spell(wordsOf(variant), naming.source)))];
}

/** Conventions disagree on digits and acronyms: `line_1`, `line1`, `userID`. */
function letters(name: string): string {
  return name.replace(/(?<=[^_-])[_-]+/g, '').toLowerCase();
}

export function findByName(
  name: string,
  fields: ReadonlyMap<string, Field>,
  naming: Naming,
): Field | undefined {
  if (!sidesDiffer(naming)) return fields.get(name);
  const exact = fields.get(sourceSpellings(name, naming)[0] ?? name) ?? fields.get(name);
  return exact ?? findByLetters(name, fields);
}

export function findByLetters(name: string, fields: ReadonlyMap<string, Field>): Field | undefined {
  const matches = [...fields.values()].filter((field) => letters(field.name) === letters(name));
  return matches.length === 1 ? matches[0] : undefined;
}

/** The path that a name spells out, such as `address.city` for `addressCity`. */
export function findFlattened(
  name: string,
  fields: ReadonlyMap<string, Field>,
  schema: Schema,
): string[] | undefined {
  const words = wordsOf(name);
  for (let split = words.length - 1; split > 0 && !name.startsWith('_'); split--) {
    const parent = findByLetters(words.slice(0, split).join(''), fields);
    const type = parent?.type.kind === 'one-or-many' ? parent.type.item : parent?.type;
    if (!parent?.readable || parent.notMapped || type?.kind !== 'class') continue;
    const nested = schema.of(type.class).fields;
    const rest = words.slice(split).join('_');
    const leaf = findByLetters(rest, nested);
    const path =
      leaf?.readable && !leaf.notMapped ? [leaf.name] : findFlattened(rest, nested, schema);
    if (path) return [parent.name, ...path];
  }
  return undefined;
}
