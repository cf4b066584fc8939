import type { ErrorCode } from './codes.js';

/** One problem in the configuration, with its fix. */
export interface Diagnostic {
  readonly code: ErrorCode;
  readonly message: string;
}

/** The base of every error that this library throws. */
export abstract class JMapperError extends Error {
  abstract readonly code: ErrorCode;
}

/** Mappings that cannot work. It lists every problem; `code` is that of the first. */
export class ConfigurationError extends JMapperError {
  override readonly name = 'ConfigurationError';
  readonly code: ErrorCode;

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const count = diagnostics.length === 1 ? '1 problem' : `${diagnostics.length} problems`;
    const lines = diagnostics.map(({ code, message }, i) => `  ${i + 1}. [${code}] ${message}`);
    super([`The mapping configuration has ${count}:`, ...lines].join('\n'));
    this.code = diagnostics[0]?.code ?? 'INVALID_CONFIGURATION';
  }
}

/** @internal */
export interface Failure {
  /** What is wrong, in words that a client may read. */
  readonly reason: string;
  /** What a developer can do about it. */
  readonly fix?: string;
  readonly path?: string;
  /** Such as "User to UserDto". */
  readonly pair?: string;
  readonly cause?: unknown;
}

/** A call that failed. The message names types and fields, never their values. */
export class MappingError extends JMapperError {
  override readonly name = 'MappingError';
  /** Where in the source, such as `lines[2].price`. Empty for the source as a whole. */
  readonly path: string;
  readonly #failure: Failure;

  /** @internal */
  constructor(
    readonly code: ErrorCode,
    failure: Failure,
  ) {
    const { reason, fix, path = '', pair, cause } = failure;
    const subject = `Cannot map${pair ? ` ${pair}` : ''}${path ? ` at ${path}` : ''}`;
    super(`${subject}: ${reason}.${fix ? ` ${fix}` : ''}`, 'cause' in failure ? { cause } : {});
    this.path = path;
    this.#failure = failure;
  }

  /** @internal */
  get failure(): Failure {
    return this.#failure;
  }
}
