// Tells the code of a conversion's body from its strings and comments.

/** Strings, comments and regular expressions. An unclosed one runs to the end, which keeps the scan linear. */
const NOT_CODE = new RegExp(
  `${[
    /"(?:[^"\\]|\\[^])*"?/,
    /'(?:[^'\\]|\\[^])*'?/,
    /`(?:[^`\\]|\\[^])*`?/,
    /\/\/.*|\/\*[^]*?(?:\*\/|$)/,
    /\/(?<=(?:[(,=:[!&|?;]|return) {0,8}\/)(?:[^/\\\n[]|\\.|\[(?:[^\]\\\n]|\\.)*\]?)*\/?/,
  ]
    .map((pattern) => pattern.source)
    .join('|')}`,
  'g',
);

/** Rewrites a body's code and its literals apart, and drops its comments. `isLast` is set for the code that ends it. */
export function rewriteBody(
  text: string,
  onCode: (code: string, isLast: boolean) => string,
  onLiteral: (literal: string) => string,
): string {
  const done: string[] = [];
  const parts: string[] = [];
  let [code, index] = ['', 0];
  for (const match of text.matchAll(NOT_CODE)) {
    const [found] = match;
    code += text.slice(index, match.index);
    index = match.index + found.length;
    const isComment = found.startsWith('//') || (found.startsWith('/*') && found.endsWith('*/'));
    if (isComment) code += found.includes('\n') ? '\n' : ' ';
    else {
      parts.push(onCode(code, false), onLiteral(found));
      code = '';
    }
    // Millions of small strings would outweigh the text many times.
    if (parts.length > 4096) done.push(parts.splice(0).join(''));
  }
  return [...done, ...parts, onCode(code + text.slice(index), true)].join('');
}

/** A body with every literal emptied. */
export function codeOf(text: string): string {
  return rewriteBody(
    text,
    (code) => code,
    () => '""',
  );
}
