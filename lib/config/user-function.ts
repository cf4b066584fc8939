/** A function that the user gave. Only generated code calls it. */
export type UserFunction = (...args: never[]) => unknown;
