import type { ExecutionContext } from '@nestjs/common';
import { Engine } from '../../mapper/engine.js';
import { type Bag, isObject, isPlainObject } from '../../runtime/class.js';
import { invalid, locate } from '../../runtime/failures.js';
import { ownValue } from '../../runtime/objects.js';
import { chain } from '../../runtime/promises.js';
import { arrayOf, type FieldType } from '../../schema/field-type.js';
import type { RequestSpec } from '../routes.js';
import { readBrackets } from './brackets.js';
import { isForm } from './current-call.js';
import { InputFields } from './input-fields.js';
import { type Argument, isForSchema, runPipes } from './pipe-run.js';
import { SentInput } from './sent-input.js';
import { parseJsonText } from './text-values.js';
import { isTidyText, ValidatedInput } from './validated-input.js';
import { convertsImplicitly, isValidationPipe } from './validation-pipes.js';

/** The way of one parameter's input to its DTO's names and types: bracket keys, the envelope, the table, the app's pipes. */
export class Intake {
  readonly #fields: InputFields;
  readonly #type: FieldType;
  readonly #envelope: readonly string[];
  readonly #maxDepth: number;
  /** Most JSON needs neither reading nor tidying, and these tell. */
  readonly #has: Readonly<Record<'scalarType' | 'variants' | 'marks', boolean>>;

  constructor(
    private readonly spec: RequestSpec,
    engine: Engine,
  ) {
    this.#fields = new InputFields(engine.planner.schema);
    const dto = { kind: 'class', class: spec.dto } as const;
    this.#type = spec.isArray ? arrayOf(dto) : dto;
    this.#envelope = spec.at?.split('.') ?? [];
    this.#maxDepth = engine.compiler.maxDepth;
    const all = engine.planner.checked(() => this.#fields.below(spec.dto));
    this.#has = {
      scalarType: all.some(({ marks }) => marks.converts),
      variants: all.some(({ variants }) => variants),
      marks: all.some(({ marks }) => marks.inward !== 'open' || marks.exposedName !== undefined),
    };
  }

  /** `original` is set where Nest has run the pipes already: the argument before them. */
  take(
    given: unknown,
    argument: Omit<Argument, 'read'>,
    call: ExecutionContext | undefined,
    original?: unknown,
  ): unknown {
    const { spec } = this;
    const { metadata, pipes, isOwn } = argument;
    const [maxDepth, has] = [this.#maxDepth, this.#has];
    const isText =
      metadata.type === 'query' ||
      metadata.type === 'param' ||
      (metadata.type === 'body' && isForm(call));
    const options = {
      isText,
      maxDepth,
      separator: spec.separator,
      convertsImplicitly: pipes.some(convertsImplicitly),
    };
    const reader = new SentInput(this.#fields, options);
    const isRaw = isForSchema(spec, metadata);
    const isRead =
      !isRaw && (isText || has.scalarType || has.variants || options.convertsImplicitly);

    let sent: unknown;
    const read = (value: unknown): unknown => {
      sent = isRead && isObject(value) ? reader.read(value, this.#type) : value;
      // class-transformer deletes tags from what it is given.
      return isRead && has.variants ? reader.read(sent, this.#type) : sent;
    };
    const piped = runPipes(this.#opened(isText ? this.#unbracketed(given) : given), spec, {
      metadata,
      pipes,
      isOwn,
      read,
    });
    return chain(piped, (validated) => {
      if (reader.failure) throw reader.failure;
      if (!isObject(validated) || this.#isTidy(validated, isText)) return validated;
      const validator = isRaw
        ? 'schema'
        : pipes.some(isValidationPipe)
          ? 'ValidationPipe'
          : pipes.length > 0
            ? 'other'
            : 'none';
      const tidier = new ValidatedInput(this.#fields, {
        isText,
        maxDepth,
        validator,
        isPartial: spec.partial,
      });
      return tidier.tidy(validated, original ?? sent ?? {}, this.#type);
    });
  }

  #isTidy(validated: Bag, isText: boolean): boolean {
    if (this.spec.partial || this.#has.marks || this.#has.variants) return false;
    return !isText || (!this.spec.isArray && isTidyText(validated, this.#fields.of(this.spec.dto)));
  }

  #unbracketed(value: unknown): unknown {
    const type = this.#envelope.reduce<FieldType>((item) => ({ kind: 'record', item }), this.#type);
    return readBrackets(value, type, this.#fields);
  }

  /** A missing envelope would otherwise be a request that asks for nothing. */
  #opened(body: unknown): unknown {
    if (this.#envelope.length === 0) return body;
    const inner = this.#envelope.reduce(
      (outer, name) => (isPlainObject(outer) ? ownValue(outer, name) : undefined),
      body,
    );
    if (isObject(inner)) return inner;
    const parsed = typeof inner === 'string' ? parseJsonText(inner) : inner;
    if (isObject(parsed)) return parsed;
    throw locate(
      invalid(this.spec.isArray ? 'an array' : 'an object', inner),
      this.#envelope.join('.'),
    );
  }
}
