/** The one place where text becomes a function. */
export function evaluate(
  parameters: readonly string[],
  body: string,
): (...args: unknown[]) => unknown {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- compiling mappings is this library's job
  return new Function(...parameters, `"use strict";\n${body}`) as (...args: unknown[]) => unknown;
}
