import type { ErrorCode } from './codes.js';
import { ConfigurationError, type Diagnostic } from './errors.js';

/** Records one problem. Of those with one `cause`, only the first is kept. */
export type Report = (code: ErrorCode, message: string, cause?: string) => void;

/** Past this, a list is no help, and a generated file could fill the heap with it. */
const MOST_PROBLEMS = 200;

/** Gathers problems so that they can be thrown together. */
export class Diagnostics {
  readonly #byCause = new Map<string, Diagnostic & { readonly places: string[] }>();

  readonly report: Report = (code, message, cause) => this.#add({ code, message }, cause);

  /** Runs a step, keeping its problems instead of stopping at them. */
  collect(step: () => void, where?: string): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      for (const diagnostic of error.diagnostics) this.#add(diagnostic, undefined, where);
    }
  }

  has(code: ErrorCode): boolean {
    return [...this.#byCause.values()].some((it) => it.code === code);
  }

  throwIfAny(): void {
    if (this.#byCause.size === 0) return;
    throw new ConfigurationError(
      [...this.#byCause.values()].map(({ code, message, places }) => ({
        code,
        message: places.length > 0 ? `${places.join(', ')}: ${message}` : message,
      })),
    );
  }

  #add({ code, message }: Diagnostic, cause = message, where?: string): void {
    // A fault in a class's rules is met again, under its name, by each pair that uses them.
    if (this.#byCause.has(message.slice(message.indexOf(': ') + 2))) return;
    const known = this.#byCause.get(cause);
    if (!known && this.#byCause.size >= MOST_PROBLEMS) return;
    if (!known) this.#byCause.set(cause, { code, message, places: where ? [where] : [] });
    else if (where && known.places.length > 0 && !known.places.includes(where))
      known.places.push(where);
  }
}

/** A `Report` whose messages start with a place, such as a pair of classes or a file and line. */
export function reportAt(report: Report, where: string | undefined): Report {
  return where ? (code, message, cause) => report(code, `${where}: ${message}`, cause) : report;
}

export function misconfigured(code: ErrorCode, message: string): ConfigurationError {
  return new ConfigurationError([{ code, message }]);
}
