import type { WarningCode } from './codes.js';
import type { Diagnostics } from './diagnostics.js';
import type { Diagnostic } from './errors.js';

/** Records a doubtful result. The message names the fix. */
export type Warn = (code: WarningCode, message: string) => void;

export type WarningListener = (warning: Diagnostic) => void;

export interface Warning extends Diagnostic {
  /** The message without the place where it was met. */
  readonly cause: string;
}

/** A `Warn` that adds to `warnings`, with a place such as a pair of classes or a route. */
export function warnAt(warnings: Warning[], where: string): Warn {
  return (code, cause) => warnings.push({ code, cause, message: `${where}: ${cause}` });
}

export function onePerCause(warnings: readonly Warning[]): Warning[] {
  const causes = new Set<string>();
  return warnings.filter(({ cause }) => !causes.has(cause) && causes.add(cause));
}

export function emitProcessWarning({ code, message }: Diagnostic): void {
  process.emitWarning(message, { type: 'JMapperWarning', code });
}

/** Where a mapper's warnings go. */
export class Warnings {
  readonly #told = new Set<string>();

  constructor(
    private readonly listener: WarningListener,
    private readonly isStrict: boolean,
  ) {}

  /** Ends a check: throws its problems, with its warnings if strict. Else tells each cause once. */
  conclude(diagnostics: Diagnostics, warnings: readonly Warning[]): void {
    if (this.isStrict)
      for (const { code, message } of onePerCause(warnings)) diagnostics.report(code, message);
    diagnostics.throwIfAny();
    for (const { code, message, cause } of warnings) {
      if (this.#told.has(cause)) continue;
      this.#told.add(cause);
      this.listener({ code, message });
    }
  }
}
