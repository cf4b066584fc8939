import type { ErrorCode } from './codes.js';
import { ConfigurationError, type Diagnostic } from './errors.js';

/** Records one problem. */
export type Report = (code: ErrorCode, message: string) => void;

/** Gathers problems so that they can be thrown together. */
export class Diagnostics {
  readonly #byMessage = new Map<string, Diagnostic>();

  readonly report: Report = (code, message) => {
    // A fault in a class's rules is met again, under its name, by each pair that uses them.
    const withoutPair = message.slice(message.indexOf(': ') + 2);
    if (!this.#byMessage.has(withoutPair)) this.#byMessage.set(message, { code, message });
  };

  /** Runs a step, keeping its problems instead of stopping at them. */
  collect(step: () => void, where?: string): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      const report = reportAt(this.report, where);
      for (const { code, message } of error.diagnostics) report(code, message);
    }
  }

  throwIfAny(): void {
    if (this.#byMessage.size > 0) throw new ConfigurationError([...this.#byMessage.values()]);
  }
}

/** A `Report` whose messages start with a place, such as a pair of classes or a file and line. */
export function reportAt(report: Report, where: string | undefined): Report {
  return where ? (code, message) => report(code, `${where}: ${message}`) : report;
}

export function misconfigured(code: ErrorCode, message: string): ConfigurationError {
  return new ConfigurationError([{ code, message }]);
}
