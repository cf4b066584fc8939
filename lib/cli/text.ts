// Whatever comes from the app's source enters the generated file through these, and so stays data.

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export function quoted(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'");
  return `'${escaped.replace(/[\u2028\u2029]/g, (it) => `\\u${it.charCodeAt(0).toString(16)}`)}'`;
}

export function literalOf(value: string | number): string {
  return typeof value === 'string' ? quoted(value) : String(value);
}

/** As a plain key, `__proto__` would set the prototype. */
export function keyOf(name: string): string {
  return name === '__proto__' ? `[${quoted(name)}]` : IDENTIFIER.test(name) ? name : quoted(name);
}

export function memberOf(owner: string, name: string): string {
  return IDENTIFIER.test(name) ? `${owner}.${name}` : `${owner}[${quoted(name)}]`;
}

export type Entries = readonly (readonly [name: string, code: string])[];

export function inlineObject(entries: Entries): string {
  return `{ ${entries.map(([name, code]) => `${keyOf(name)}: ${code}`).join(', ')} }`;
}

/** One field a line, so that a change is one line of a diff. */
export function blockObject(entries: Entries): string {
  const lines = entries.map(([name, code]) => `  ${keyOf(name)}: ${code},\n`);
  return lines.length > 0 ? `{\n${lines.join('')}}` : '{}';
}

/** Keywords, and the globals that the file uses. */
const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export exports extends false finally for function if implements import in instanceof interface let module new null
  package private protected public require return static super switch this throw true try typeof undefined var void
  while with yield Array BigInt Boolean Buffer Date Infinity Map NaN Number Object Promise RegExp Set String Uint8Array URL`.split(
    /\s+/,
  );

/** Hands out the file's identifiers, each as close to its hint as it can be. */
export class Identifiers {
  readonly #taken: Set<string>;

  constructor(taken: readonly string[]) {
    this.#taken = new Set([...RESERVED, ...taken]);
  }

  next(hint: string): string {
    const base = hint.replace(/[^\w$]+/g, '_').replace(/^(?=\d|$)/, '_');
    let name = base;
    for (let count = 2; this.#taken.has(name); count++) name = `${base}${count}`;
    this.#taken.add(name);
    return name;
  }
}

/** The identifiers that some of the file's code reads: not its texts, keys or members. */
export function identifiersIn(code: string): string[] {
  return (
    code.replace(/'(?:\\.|[^\\'])*'/g, '').match(/(?<![\w$.])[A-Za-z_$][\w$]*(?![\w$:])/g) ?? []
  );
}
