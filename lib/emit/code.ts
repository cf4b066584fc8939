/** A piece of JavaScript. Only `js` and `Names` make one, so no name or text can become code. */
class Code {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }
}
export type { Code };

/** A string is quoted; a list is one statement a line; `false` and `undefined` are nothing. */
export type Part = Code | string | number | false | undefined | readonly Part[];

export function js(template: TemplateStringsArray, ...parts: readonly Part[]): Code {
  return new Code(template.reduce((text, piece, index) => text + render(parts[index - 1]) + piece));
}

export function joined(parts: readonly Part[], separator: Code = js`, `): Code {
  return new Code(parts.map(render).filter(Boolean).join(String(separator)));
}

export function literal(value: string | number | boolean | undefined): Code {
  return new Code(typeof value === 'string' ? render(value) : String(value));
}

export function property(object: Code, name: string): Code {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? js`${object}.${new Code(name)}` : js`${object}[${name}]`;
}

function render(part: Part): string {
  if (part === false || part === undefined) return '';
  if (typeof part === 'string')
    return JSON.stringify(part).replace(/[\u2028\u2029]/g, escapeCharacter);
  if (typeof part === 'number' || part instanceof Code) return String(part);
  return part.map(render).filter(Boolean).join('\n');
}

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16)}`;
}

/** Indents by the braces that end and start lines. Quoted text never spans a line. */
export function format(code: Code): string {
  let depth = 0;
  const lines = String(code)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const indented = lines.map((line) => {
    if (line.startsWith('}')) depth--;
    const text = '  '.repeat(depth) + line;
    if (line.endsWith('{')) depth++;
    return text;
  });
  return indented.join('\n');
}

/** Keywords, and the globals and locals that generated code spells out. */
const TAKEN: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield Array Date Number Object Promise
  at contents context current destination error existing hasGaps index item items narrow owner parent pending
  previous references result source trail undo value`.split(/\s+/),
);

/** Hands out identifiers that are safe and unique, as close to a hint as they can be. */
export class Names {
  readonly #uses = new Map<string, number>();

  next(hint: string): Code {
    const base = hint
      .slice(0, 80)
      .replace(/\W/g, '_')
      .replace(/^(?=\d|$)/, '_');
    const count = (this.#uses.get(base) ?? (TAKEN.has(base) ? 1 : 0)) + 1;
    this.#uses.set(base, count);
    // A base never holds `$`, so a numbered name cannot meet another base.
    return new Code(count === 1 ? base : `${base}$${count}`);
  }
}
