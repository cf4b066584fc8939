import type { ExecutionContext } from '@nestjs/common';
import { checkClass, checkOptions } from '../../config/arguments.js';
import type { MapFunction } from '../../emit/variant.js';
import { Diagnostics } from '../../errors/diagnostics.js';
import type { Warn } from '../../errors/warnings.js';
import { sourceObject } from '../../mapper/call-arguments.js';
import { atStartUp, type Engine } from '../../mapper/engine.js';
import { namesOfSource, requireAnyField } from '../../mapper/known-fields.js';
import { type FindRoute, type Route, Router } from '../../mapper/router.js';
import { checkCreatable } from '../../plan/construction.js';
import { DECLARE_FIELDS, pairName } from '../../rules/pair.js';
import { cached } from '../../runtime/cached.js';
import { type Bag, type Class, hasMethod, hasPrivateState, nameOf } from '../../runtime/class.js';
import { isMany, toItems } from '../../runtime/collections.js';
import { invalid, isThenable } from '../../runtime/failures.js';
import { chain, mapEach } from '../../runtime/promises.js';
import type { ResponseSpec } from '../routes.js';
import { isOnlyStringified } from './last-reader.js';
import { warnOfHiddenIn } from './mark-warnings.js';
import { Page } from './page.js';
import { PlainCopies } from './plain.js';
import { Visibility } from './visibility.js';
import { isWireSafe, toWire } from './wire.js';

/** An object and the list that holds it are two levels of JSON, and JSON fields add their own. */
const JSON_LEVELS_PER_DEPTH = 4;

export function checkResponse(
  { dto, from, options }: ResponseSpec,
  engine: Engine,
  warn: Warn,
): void {
  const diagnostics = new Diagnostics();
  const { report } = diagnostics;
  checkOptions(options, ['from', 'at'], '@MapResponse', report);
  if ('from' in options) checkClass(from, 'The from option', report);
  checkClass(dto, 'The response DTO', report);
  diagnostics.throwIfAny();

  const { planner } = engine;
  if (from) {
    checkCreatable(
      atStartUp(() => engine.create.plan(from, dto)),
      report,
    );
  } else if (
    planner.checked(() => planner.schema.of(dto).fields.size === 0 && !planner.catalog.leadsTo(dto))
  ) {
    report('NO_FIELDS', `${nameOf(dto)} has no fields to write. ${DECLARE_FIELDS}`);
  } else if (!planner.checked(() => planner.catalog.leadsTo(dto))) {
    warn(
      'UNCHECKED_ROUTE',
      `No profile maps to ${nameOf(dto)}, which @MapResponse names. Add one, or give { from } to have the pair checked at boot.`,
    );
  }
  diagnostics.throwIfAny();
}

/** What one handler's mapping needs to know of the app. */
export interface Surroundings {
  /** The DTOs that the app's routes answer with. */
  readonly responseDtos: readonly Class[];
  readonly isSerialized: boolean;
  /** Whether results may be made plain, and if so whether an interceptor sees them. */
  readonly plain: 'never' | 'unseen' | 'seen';
}

/** Turns a handler's result into what the client may see. It returns a promise only if it met one. */
export class ResponseMapping {
  readonly #router: Router;
  readonly #routeFor: FindRoute;
  /** For the first class of item whose results need no more work: a loop with its mapping inlined. */
  #loop: MapFunction | undefined;
  readonly #maxDepth: number;
  /** An instance of the DTO has state that a copy would lose, and its `toJSON` says what goes out. */
  readonly #writesOwnJson: boolean;
  readonly #visibility: Visibility;
  readonly #page: Page | undefined;
  readonly #plainCopies: PlainCopies | undefined;
  /** Until a mapping with dates is met, plain copies that nobody sees would only cost time. */
  #isWorthCopying: boolean;
  readonly #isWireSafe = new WeakMap<Route, boolean>();
  readonly #toWire = (value: unknown): unknown =>
    toWire(value, this.#visibility, Math.max(this.#maxDepth, 100) * JSON_LEVELS_PER_DEPTH);
  readonly #sourceFields = new WeakMap<Route, readonly string[]>();

  constructor(
    private readonly spec: ResponseSpec,
    private readonly engine: Engine,
    { responseDtos, isSerialized, plain }: Surroundings,
  ) {
    this.#router = engine.router({ operation: 'create', async: true, sealed: true });
    this.#routeFor = this.#router.finder(spec.dto, spec.from);
    this.#maxDepth = engine.compiler.maxDepth;
    this.#visibility = new Visibility(engine.planner.schema, isSerialized);
    const { schema, catalog } = engine.planner;
    const { dto } = spec;
    this.#writesOwnJson =
      hasMethod(dto.prototype, 'toJSON') &&
      schema.of(dto).isValue &&
      hasPrivateState(dto) &&
      !catalog.mappings.get({ source: dto, destination: dto });
    // An interceptor may call class-transformer, whose masks would not run on a plain object.
    const keeps = (type: Class): boolean => plain === 'seen' && this.#visibility.isMarked(type);
    this.#plainCopies = plain === 'never' ? undefined : new PlainCopies(schema, keeps);
    this.#isWorthCopying = plain === 'seen';
    const mapItems = (items: unknown, context: unknown): unknown => this.#many(items, context);
    const parts = { mapItems, responseDtos, toWire: this.#toWire, visibility: this.#visibility };
    this.#page = spec.at === undefined ? undefined : new Page(spec.at, spec, engine, parts);
  }

  map(result: unknown, context: unknown, call: ExecutionContext): unknown {
    const mapped = this.#page ? this.#page.map(result, context) : this.#many(result, context);
    const copies = this.#plainCopies;
    if (!copies || call.getType() !== 'http') return mapped;
    return chain(mapped, (it) =>
      this.#isWorthCopying && isOnlyStringified(call) ? copies.of(it) : it,
    );
  }

  #many(value: unknown, context: unknown): unknown {
    if (!isMany(value)) return this.#one(value, context);
    const items = toItems(value);
    if (items && this.#loop) return this.#loop(items, context);
    return items && mapEach(items, (item) => this.#one(item, context));
  }

  #one(value: unknown, context: unknown): unknown {
    if (value === null || value === undefined) return value;
    if (isThenable(value)) return chain(value, (settled) => this.#one(settled, context));
    if (Array.isArray(value))
      throw invalid('an object', value, 'an array; for [items, count], return a page and use at');
    const source = sourceObject(value, this.spec.dto);
    if (this.#writesOwnJson && source.constructor === this.spec.dto) return source;
    const route = this.#routeFor(source);
    if (source.constructor !== route.plan.source || route.plan.source === Object)
      this.#checkFields(source, route);
    const dto = route.run(source, context);
    return (this.#isWireSafe.get(route) ?? this.#meet(route)) ? dto : chain(dto, this.#toWire);
  }

  #meet(route: Route): boolean {
    const isSafe = isWireSafe(route.plan, this.engine.planner, this.#visibility);
    this.#isWireSafe.set(route, isSafe);
    if (isSafe)
      this.#loop ??= this.#router.loopFor(route, this.#sourceFields.get(route), (item, context) =>
        this.#one(item, context),
      );
    this.#isWorthCopying ||= this.#plainCopies?.serves(route.plan) ?? false;
    return isSafe;
  }

  /** A page without `at` would otherwise go out as an empty DTO. */
  #checkFields(value: Bag, route: Route): void {
    const { plan } = route;
    const { schema } = this.engine.planner;
    const names = cached(this.#sourceFields, route, () => {
      // Start-up has not seen this class.
      this.engine.check(
        (warn) => warnOfHiddenIn(route.type, plan, this.engine, warn),
        pairName(plan),
      );
      return namesOfSource(plan, schema);
    });
    const fix = "If it is a page, say where its items are: @MapResponse(Dto, { at: 'items' }).";
    requireAnyField(value, names, plan, fix);
  }
}
