import { checkClass } from '../config/arguments.js';
import type { ClassList } from '../config/class-rules.js';
import type { JMapperAPI } from '../config/fluent/jmapper-api.js';
import type { XmlSource } from '../config/xml/load.js';
import { Diagnostics, type Report, reportAt } from '../errors/diagnostics.js';
import { MappingError } from '../errors/errors.js';
import { eachRule, type RuleBook } from '../rules/class-rules/rule-book.js';
import type { Side } from '../rules/pair.js';
import { cached } from '../runtime/cached.js';
import { type Class, classOf, isClass, isObject, nameOf } from '../runtime/class.js';
import { describe } from '../runtime/failures.js';
import { atStartUp, Engine } from './engine.js';
import type { Explanation } from './explain.js';
import {
  type Call,
  type CreateModes,
  earlyResult,
  type EnrichModes,
  NullPointerControl,
  parseCall,
} from './jmapper-calls.js';
import { Modes } from './jmapper-modes.js';
import { createEngine } from './jmapper-setup.js';

type Maybe<T> = T | null | undefined;

/** Maps one class to and from each of the classes that its rules name. */
export class RelationalJMapper<Configured> {
  readonly #configured: Class;
  readonly #engine: Engine;
  readonly #modes = {
    source: new WeakMap<Class, Modes>(),
    destination: new WeakMap<Class, Modes>(),
  };

  /** `classes` are those that the XML's names may stand for. */
  constructor(
    configured: Class<Configured>,
    configuration?: JMapperAPI | XmlSource,
    classes?: ClassList,
  ) {
    this.#configured = configured;
    this.#engine = createEngine(
      configuration,
      {
        check({ planner }, diagnostics) {
          if (!checkClass(configured, 'The class of RelationalJMapper', diagnostics.report)) return;
          diagnostics.collect(() =>
            planner.checked(() =>
              checkRelational(configured, planner.catalog.book, diagnostics.report),
            ),
          );
        },
      },
      classes,
    );
    this.#planNamedPeers();
  }

  /** A new instance of the configured class, from any of the others. */
  manyToOne(source: object): Configured;
  manyToOne(source: Maybe<object>, ...modes: CreateModes): Configured | null;
  /** Enriches and returns `destination`. */
  manyToOne(destination: Configured, source: object, ...modes: EnrichModes): Configured;
  manyToOne(
    destination: Maybe<Configured>,
    source: Maybe<object>,
    ...modes: EnrichModes
  ): Configured | null;
  manyToOne(...args: unknown[]): unknown {
    return this.#manyToOne(parseCall(args, NullPointerControl.ALL));
  }

  /** Like `manyToOne`, but a null argument is an error. */
  manyToOneWithoutControl(source: object): Configured;
  manyToOneWithoutControl(destination: Configured, source: object): Configured;
  manyToOneWithoutControl(...args: unknown[]): unknown {
    return this.#manyToOne(parseCall(args, NullPointerControl.NOT_ANY));
  }

  /** A new instance of one of the other classes, from the configured one. */
  oneToMany<Peer>(destination: Class<Peer>, source: Configured): Peer;
  oneToMany<Peer>(
    destination: Class<Peer>,
    source: Maybe<Configured>,
    ...modes: CreateModes
  ): Peer | null;
  /** Enriches and returns `destination`. */
  oneToMany<Peer extends object>(
    destination: Peer,
    source: Configured,
    ...modes: EnrichModes
  ): Peer;
  oneToMany<Peer extends object>(
    destination: Maybe<Peer>,
    source: Maybe<Configured>,
    ...modes: EnrichModes
  ): Peer | null;
  oneToMany(...args: unknown[]): unknown {
    return this.#oneToMany(args, NullPointerControl.ALL);
  }

  /** Like `oneToMany`, but a null argument is an error. */
  oneToManyWithoutControl<Peer>(destination: Class<Peer>, source: Configured): Peer;
  oneToManyWithoutControl<Peer extends object>(destination: Peer, source: Configured): Peer;
  oneToManyWithoutControl(...args: unknown[]): unknown {
    return this.#oneToMany(args, NullPointerControl.NOT_ANY);
  }

  /** How one direction maps. One of the two classes is the configured one. */
  explain(source: Class, destination: Class): Explanation {
    if (source === this.#configured) return this.#modesFor(destination, 'source').explain();
    if (destination === this.#configured) return this.#modesFor(source, 'destination').explain();
    throw new MappingError('INVALID_ARGUMENT', {
      reason: `neither class is ${nameOf(this.#configured)}`,
      fix: 'Call explain(Source, Destination) with it on one side.',
    });
  }

  /** So that their warnings are told now. A direction that cannot work fails when it is used. */
  #planNamedPeers(): void {
    const { book } = this.#engine.planner.catalog;
    const peers = book.peersOf(this.#configured).flatMap((peer) => book.names.resolve(peer) ?? []);
    for (const peer of new Set(peers)) {
      for (const side of ['destination', 'source'] as const)
        new Diagnostics().collect(() => atStartUp(() => this.#modesFor(peer, side)));
    }
  }

  #manyToOne(call: Call): unknown {
    const early = earlyResult(call);
    return early ? early.result : this.#modesFor(call.source, 'destination').run(call);
  }

  #oneToMany(args: readonly unknown[], control: NullPointerControl): unknown {
    const [first] = args;
    const call = parseCall(isClass(first) ? args.slice(1) : args, control);
    const early = earlyResult(call);
    if (early) return early.result;
    const modes = this.#modesFor(first, 'source');
    const isSubclass = isClass(first) && first !== modes.plan.destination;
    return modes.run(call, isSubclass ? (): unknown => Reflect.construct(first, []) : undefined);
  }

  /** `side` is that of the configured class. */
  #modesFor(peer: unknown, side: Side): Modes {
    const type = isClass(peer) ? peer : isObject(peer) ? classOf(peer) : Object;
    return cached(this.#modes[side], type, () => {
      const { planner } = this.#engine;
      const configured = this.#configured;
      const plan = planner.plan((catalog) => {
        const nearest = catalog.book.nearestPeer(configured, type);
        if (nearest)
          return side === 'source'
            ? catalog.forJMapper(configured, nearest, side)
            : catalog.forJMapper(nearest, configured, side);
        const peers = [...new Set(catalog.book.peersOf(configured).map(({ name }) => name))];
        throw new MappingError('MAPPING_NOT_FOUND', {
          reason: `${nameOf(configured)} is not related to ${isClass(peer) ? nameOf(peer) : describe(peer)}`,
          fix: `Add that class to the classes of its rules, which name: ${peers.join(', ')}.`,
        });
      });
      return new Modes(this.#engine, plan);
    });
  }
}

function checkRelational(configured: Class, book: RuleBook, report: Report): void {
  const rules = book.fieldRules(configured);
  if (!rules) {
    report(
      'MAPPING_NOT_FOUND',
      `${nameOf(configured)} has no rules. Add @JMap or @JGlobalMap, or pass XML or a JMapperAPI that names it.`,
    );
    return;
  }
  for (const rule of eachRule(rules).filter(({ classes }) => classes.length === 0)) {
    const subject =
      'field' in rule
        ? `The rule for ${nameOf(configured)}.${rule.field.name}`
        : `The global rule of ${nameOf(configured)}`;
    reportAt(report, rule.where)(
      'INVALID_CONFIGURATION',
      `${subject} names no classes, which RelationalJMapper needs. Add them.`,
    );
  }
}
