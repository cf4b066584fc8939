// Conversion bodies that are JavaScript text. They are trusted like source code; field names are not.
import { rewriteBody } from '../config/body-text.js';
import type { Report } from '../errors/diagnostics.js';
import { didYouMean } from '../errors/did-you-mean.js';
import type { CompileBody, RelatedFields } from '../plan/context.js';
import { isClass } from '../runtime/class.js';
import { runtimeTypeOf } from '../schema/parse-type.js';
import type { Field } from '../schema/field.js';
import { evaluate } from './evaluate.js';

type SideName = keyof RelatedFields;

const PROPERTIES = ['type', 'name', 'get', 'set'];
const PLACEHOLDER = /\$\{(source|destination)(?:\.(\w+))?\}/g;
const UNKNOWN_PLACEHOLDER = new RegExp(
  `\\$\\{(source|destination)\\.(?!(?:${PROPERTIES.join('|')})\\})(\\w+)\\}`,
);
const PLACEHOLDER_OR_BRACE = new RegExp(`${PLACEHOLDER.source}|\\$?\\{|\\}`, 'g');
const TYPE = /\$\{(?:source|destination)\.type\}/.source;
const DECLARATION = new RegExp(`${TYPE}(?=\\s+(?!in\\b|instanceof\\b)[\\p{L}_$])`, 'gu');
const CAST = new RegExp(
  `(?<=^|[^\\w$)\\]]|\\breturn)\\(\\s*${TYPE}\\s*\\)(?=\\s*[\\w$(]|\\s*$)`,
  'g',
);
const BROKEN_RETURN = /(?<![\w$.])return[^\S\n]*\n\s*/g;
const STATEMENT =
  /^(?:[};]|(?:if|else|for|while|do|switch|case|default|try|throw|return|break|continue|const|let|var)\b|\$\{\w+\.type\})/;
const LOOK_AROUND = 80;
const ACCESSOR_CALL = /(\??)\.\$\{(source|destination)\.(?:get\}\s*\(\s*\)|(set)\}\s*\()/g;

export function bodyCompiler(isAllowed: boolean): CompileBody {
  return (text, fields, report) => {
    if (!isAllowed) {
      report(
        'CODE_BODY_REFUSED',
        'its body is text, and allowCodeBodies is false. Use a function or a named converter.',
      );
      return undefined;
    }
    try {
      return compile(text, fields, report);
    } catch (error) {
      report(
        'INVALID_BODY',
        `its body does not compile as JavaScript: ${error instanceof Error ? error.message : String(error)}.`,
      );
      return undefined;
    }
  };
}

function compile(text: string, fields: RelatedFields, report: Report): ReturnType<CompileBody> {
  const takesCurrent = text.includes('${destination}');
  const unknown = UNKNOWN_PLACEHOLDER.exec(text);
  const problem =
    (text.trim() === '' && 'it has no body. Give it one, such as return ${source};') ||
    (unknown &&
      `${unknown[0]} is no placeholder.${didYouMean(unknown[2] ?? '', PROPERTIES)} For a property of the value, write \${${unknown[1]}}.${unknown[2]}`) ||
    (takesCurrent &&
      !text.includes('${source}') &&
      'its body uses ${destination} but not ${source}. Use both, or neither.');
  if (problem) {
    report('INVALID_BODY', problem);
    return undefined;
  }
  const hasSemicolons = text.includes(';');
  const body = rewriteBody(
    text,
    (code, isLast) => expandCode(joinReturns(code, isLast, hasSemicolons), fields),
    (literal) => expandText(literal, fields),
  );
  const run = evaluate(['$sourceType', '$destinationType', '$destination', '$source'], body);
  const types = [
    runtimeTypeOf(fields.source.type),
    runtimeTypeOf(fields.destination.type),
  ] as const;
  return {
    takesCurrent,
    call: takesCurrent ? run.bind(undefined, ...types) : run.bind(undefined, ...types, undefined),
  };
}

/** JavaScript ends a `return` at a line break, and Java does not. Only `if (…) return` in code with no semicolons means that. */
function joinReturns(code: string, isLast: boolean, hasSemicolons: boolean): string {
  return code.replace(BROKEN_RETURN, (found, at: number) => {
    const next = code.slice(at + found.length, at + found.length + LOOK_AROUND);
    const isConditional = /(?:\)|\belse)$/.test(
      code.slice(Math.max(0, at - LOOK_AROUND), at).trimEnd(),
    );
    const hasValue = next === '' ? !isLast : !STATEMENT.test(next);
    return hasValue && (hasSemicolons || !isConditional) ? 'return ' : found;
  });
}

/** The few rewrites that let Java's declarations, casts and accessor calls run as they are. */
function expandCode(code: string, fields: RelatedFields): string {
  return code
    .replace(DECLARATION, 'let')
    .replace(CAST, ' ')
    .replace(ACCESSOR_CALL, (call, optional: string, side: SideName, set?: 'set') => {
      if (fields[side][set ?? 'get'] !== undefined) return call;
      return `${optional && '?.'}["\${${side}.name}"]${set ? ' = (' : ''}`;
    })
    .replace(PLACEHOLDER, (_, side: SideName, property?: string) => {
      if (property === undefined) return `$${side}`;
      return property === 'type' ? `$${side}Type` : textOf(fields[side], property);
    });
}

/** In a template literal `${source}` is the value, as a JavaScript reader would expect. */
function expandText(text: string, fields: RelatedFields): string {
  let depth = 0;
  return text.replace(PLACEHOLDER_OR_BRACE, (match, side?: SideName, property?: string) => {
    if (side === undefined) {
      if (match === '${' || depth > 0) depth += match === '}' ? -1 : 1;
      return match;
    }
    if (property !== undefined) return textOf(fields[side], property);
    if (/^["']/.test(text))
      throw new SyntaxError(
        `${match} stands inside quotes, where it is no value. Join it with +, or use a template literal`,
      );
    return text.startsWith('`') && depth === 0 ? `\${$${side}}` : `$${side}`;
  });
}

/** Escaped so that it is the same text in any string, and a syntax error if it tries to be code. */
function textOf(field: Field, property: string): string {
  const type = runtimeTypeOf(field.type);
  const accessor = `${property}${field.name.charAt(0).toUpperCase()}${field.name.slice(1)}`;
  const texts: Record<string, string | undefined> = {
    name: field.name,
    type: isClass(type) ? type.name : 'Object',
    get: field.get,
    set: field.set,
  };
  return (texts[property] ?? accessor).replace(
    /\W/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
