// What a user's function shows of itself without being called.
import type { UserFunction } from '../config/user-function.js';

/** Which of its source's fields a function may read, as far as its text tells. One that hands the source on may read any. */
export function readsOf(call: UserFunction): (name: string) => boolean {
  const text = String(call);
  if (/^(?:async\s*)?\(\s*\)\s*=>/.test(text)) return () => false;
  const [head = '', parameter] =
    /^(?:async\b\s*)?(?:[\w$\s*]*\(\s*)?(\{[^}]*\}|[\w$]+)/.exec(text) ?? [];
  if (parameter === undefined) return () => true;
  const words = parameter.split(/[^\w$]+/);
  if (parameter.startsWith('{')) return (name) => parameter.includes('...') || words.includes(name);
  const uses = [
    ...text
      .slice(head.length)
      .matchAll(/(?<![\w$]|[^.]\.)([\w$]+)(?:\s*\??\.\s*([\w$]+)(\s*\()?)?/g),
  ].filter(([, name]) => name === parameter);
  return (name) =>
    uses.some(([, , field, call]) => field === undefined || field === name || call !== undefined);
}

/** The keys of the objects that it writes. */
export function keysSetBy(call: UserFunction): string[] {
  return [...String(call).matchAll(/[{,]\s*([\w$]+)\s*:/g)].flatMap(([, key]) => key ?? []);
}

/** The same, where it spreads no other object into them. */
export function keysOfLiterals(call: UserFunction): string[] {
  return /\.\.\.|assign\(/.test(String(call)) ? [] : keysSetBy(call);
}
