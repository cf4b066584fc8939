// What JavaScript makes of an absent value in text.

const AS_MADE = /\b(?:undefined|UNDEFINED|NaN|Invalid Date)\b/;
const IN_ANY_CASE = /undefined|\bnan\b|invalid date/i;

export function showsAbsent(text: string): boolean {
  return AS_MADE.test(text);
}

/** For text that a function built itself, which may have changed the case or joined the words. */
export function mayShowAbsent(text: string): boolean {
  return IN_ANY_CASE.test(text) || text.includes('NaN');
}

/** The same text with those words misspelt, so that any that a result still has did not come from it. */
export function masked(text: string): string {
  return text.replace(/undefined|nan|invalid date/gi, (word) => `${word.slice(0, -1)}x`);
}
