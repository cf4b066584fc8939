// What class-transformer would do with a field, which a route has to respect.
import { cached } from '../runtime/cached.js';
import { type Class, isClass, lineage, resolveThunk } from '../runtime/class.js';
import type { ScalarName } from './field-type.js';
import { parseReflectedType } from './parse-type.js';
import type {
  ByField,
  Direction,
  Transform,
  TransformerStorage,
} from './readers/transformer-storage.js';

/** `conditional` is for groups and versions, which only class-transformer's own options open. */
type Passage = 'open' | 'conditional' | 'closed';

export interface Marks {
  readonly inward: Passage;
  readonly outward: Passage;
  /** The name that `@Expose({ name })` gives it in JSON. */
  readonly exposedName?: string;
  /** It goes out though it is a getter. */
  readonly isExposed: boolean;
  /** `@Expose()` with nothing else, which only makes sense as part of a list of fields. */
  readonly isListed: boolean;
  readonly transformsInward: boolean;
  readonly transformsOutward: boolean;
  /** An inward `@Transform` that may make the field of others. */
  readonly derive?: Transform;
  /** It has a `@Type`, and so no implicit conversion. */
  readonly hasType: boolean;
  /** The scalar that `@Type` converts it to. */
  readonly converts?: ScalarName;
}

const goesIn = ({ options = {} }: { options?: Direction }): boolean =>
  !options.toPlainOnly || !!options.toClassOnly;
const goesOut = ({ options = {} }: { options?: Direction }): boolean =>
  !options.toClassOnly || !!options.toPlainOnly;

export class TransformerMarks {
  readonly #fields = new WeakMap<Class, Map<string, Marks>>();

  constructor(private readonly storages: readonly TransformerStorage[]) {}

  of(type: Class, name: string): Marks {
    return cached(
      cached(this.#fields, type, () => new Map()),
      name,
      () => this.#read(type, name),
    );
  }

  /** The names that `@Expose` or `@Exclude` marks in a class. Undefined if it has neither, on itself or on a field. */
  namesIn(type: Class): string[] | undefined {
    const keys = lineage(type).flatMap((owner) =>
      this.storages.flatMap((it) => [
        ...(it._exposeMetadatas.get(owner)?.keys() ?? []),
        ...(it._excludeMetadatas.get(owner)?.keys() ?? []),
      ]),
    );
    return keys.length > 0 ? [...new Set(keys)].filter((key) => key !== undefined) : undefined;
  }

  /** Every class that has such a mark of its own. */
  markedClasses(): Class[] {
    return this.storages
      .flatMap((it) => [...it._exposeMetadatas.keys(), ...it._excludeMetadatas.keys()])
      .filter(isClass);
  }

  #read(type: Class, name: string): Marks {
    const entries = <Entry>(
      pick: (storage: TransformerStorage) => ByField<Entry>,
      owners = lineage(type),
      key: string | null = name,
    ): Entry[] =>
      owners.flatMap((owner) =>
        this.storages.flatMap(
          (it) =>
            pick(it)
              .get(owner)
              ?.get(key ?? undefined) ?? [],
        ),
      );
    const exposed = entries((it) => it._exposeMetadatas);
    const excluded = entries((it) => it._excludeMetadatas);
    const transforms = entries((it) => it._transformMetadatas).flat();
    const [typed] = entries((it) => it._typeMetadatas);
    // A class's own `@Exclude()` is not inherited.
    const excludesAll =
      entries((it) => it._excludeMetadatas, [type], null).length >
      entries((it) => it._exposeMetadatas, [type], null).length;
    const { name: exposedName, groups = [], since, until } = exposed[0]?.options ?? {};
    const passage = (goes: typeof goesIn, isConditional: boolean): Passage =>
      excluded.some(goes) || (excludesAll && !exposed.some(goes))
        ? 'closed'
        : isConditional
          ? 'conditional'
          : 'open';
    const converted = parseReflectedType(
      typed && (resolveThunk(typed.typeFunction) ?? typed.reflectedType),
    );
    return {
      inward: passage(goesIn, groups.length > 0),
      outward: passage(goesOut, groups.length > 0 || !!since || !!until),
      exposedName,
      isExposed: exposed.some(goesOut),
      isListed:
        exposed.length > 0 &&
        transforms.length === 0 &&
        Object.keys(exposed[0]?.options ?? {}).length === 0,
      transformsInward: transforms.some(goesIn),
      derive: transforms.filter(goesIn).find((it) => /\bobj\b/.test(String(it.transformFn)))
        ?.transformFn,
      transformsOutward: transforms.some(goesOut),
      hasType: typed !== undefined,
      converts: converted.kind === 'scalar' ? converted.name : undefined,
    };
  }
}
