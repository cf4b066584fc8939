import type { WarningCode } from './codes.js';
import type { Diagnostics } from './diagnostics.js';
import type { Diagnostic } from './errors.js';

/** Records a doubtful result. The message names the fix. Where fields share a cause, `field` names each. */
export type Warn = (code: WarningCode, message: string, field?: string) => void;

export type WarningListener = (warning: Diagnostic) => void;

export interface Warning extends Diagnostic {
  /** The message without the place where it was met. */
  readonly cause: string;
  readonly field?: string;
}

/** A `Warn` that adds to `warnings`, with a place such as a pair of classes or a route. */
export function warnAt(warnings: Warning[], where: string): Warn {
  return (code, cause, field) =>
    warnings.push({ code, cause, field, message: `${where}: ${cause}` });
}

export function onePerCause(warnings: readonly Warning[]): Warning[] {
  const byCause = new Map<string, [Warning, ...Warning[]]>();
  for (const warning of warnings) {
    const earlier = byCause.get(warning.cause);
    if (earlier) earlier.push(warning);
    else byCause.set(warning.cause, [warning]);
  }
  return [...byCause.values()].map((all) => {
    const fields = [...new Set(all.flatMap(({ field }) => field ?? []))];
    const [{ code, cause, message }] = all;
    return { code, cause, message: fields.length > 0 ? `${fields.join(', ')}: ${cause}` : message };
  });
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
    this.tell(warnings);
  }

  /** By itself, for a doubt that only a value raises: no app should fail on that in the middle of its work. */
  tell(warnings: readonly Warning[]): void {
    const keyOf = ({ cause, field = '' }: Warning): string => `${field}: ${cause}`;
    const untold = warnings.filter((warning) => !this.#told.has(keyOf(warning)));
    for (const warning of untold) this.#told.add(keyOf(warning));
    for (const { code, message } of onePerCause(untold)) this.listener({ code, message });
  }
}
