// Warnings for conversion bodies that compile as JavaScript, but were written for Java.
import { codeOf } from '../../config/body-text.js';
import type { ConversionRule } from '../../config/class-rules.js';
import type { Warn } from '../../errors/warnings.js';

/** `com.shop.Kind`, `Integer.parseInt` or `new BigDecimal`, with its first name. */
const QUALIFIED =
  /(?<![\w$.])(?:([a-z]\w*)(?:\.[a-z]\w*){1,16}\.[A-Z]\w*|([A-Z]\w*)(?=\s*\.)|new\s+([A-Z]\w*))/g;
/** JavaScript has these classes too, and `String.valueOf(x)` even runs. */
const JAVA_MEMBER = /(?<![\w$.])(?:String|Boolean)\.(?:valueOf|format|join|parse\w+|TRUE|FALSE)\b/;
const NULL_TEST = /\$\{source\}\s*(?:[!=]==?\s*null\b|\?\?)|\bnull\s*[!=]==?\s*\$\{source\}/;
/** This gives what the mapper writes for null anyway. */
const NULL_FOR_NULL =
  /\$\{source\}\s*===?\s*null\s*(?:\?\s*null\s*:|\)\s*(?:\{\s*)?return\s+null\b)/;

export function warnOfBody(
  text: string,
  { name, where, acceptNull }: ConversionRule,
  warn: Warn,
): void {
  const code = codeOf(text);
  const subject = `conversion '${name}'${where ? ` (${where})` : ''}`;
  const java = JAVA_MEMBER.exec(code)?.[0] ?? unknownClassIn(code);
  if (java)
    warn(
      'JAVA_BODY',
      `${subject} names ${java}, which is Java, and bodies run as JavaScript. Rewrite it; for a global of your own, write globalThis before it.`,
    );
  if (!acceptNull && NULL_TEST.test(code) && !NULL_FOR_NULL.test(code))
    warn(
      'JAVA_BODY',
      `${subject} tests its source for null, but is not called for null. Add acceptNull, or remove the test.`,
    );
}

function unknownClassIn(code: string): string | undefined {
  let declared: Set<string> | undefined;
  for (const [found, ...names] of code.matchAll(QUALIFIED)) {
    const root = names.find(Boolean) ?? '';
    if (root in globalThis) continue;
    declared ??= bareNamesIn(code);
    if (!declared.has(root)) return found.replace(/^new\s+/, '');
  }
  return undefined;
}

/** A name that ever stands by itself is a variable or a parameter. */
function bareNamesIn(code: string): Set<string> {
  const names = new Set<string>();
  for (const [name] of code.matchAll(/(?<![\w$.]|\bnew )[A-Za-z_$][\w$]*(?![\w$]|\s*\.)/g))
    names.add(name);
  return names;
}
