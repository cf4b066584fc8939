// A model made real: its classes, its mapper and the calls that can be made on them.
import { createMapper, type JMapperAPI, type Mapper, recordOf } from 'nestjs-jmapper/core';
import { classesOf, classWith } from './classes.js';
import type { Item } from './items.js';
import { type Model, takesSpread } from './models.js';
import { Objects } from './objects.js';
import { attempt, picture, reachable } from './observe.js';
import { declareModel, type Style } from './profile.js';

export const CALLS = ['map', 'mapArray', 'mapInto'] as const;
export type Call = (typeof CALLS)[number];

/** Random models are full of doubtful choices, and the laws hold for those too. */
export const onWarning = () => {};

const PLACES = ['one', 'list', 'record', 'untyped', 'computed'];

export class World {
  readonly classes;
  readonly #style: Style;
  readonly #Holder = classWith('Holder', PLACES);
  readonly #HolderDto = classWith('HolderDto', PLACES);
  #mapper?: Mapper;

  constructor(
    readonly model: Model,
    style: Partial<Style> = {},
  ) {
    this.#style = { order: 0, wrap: (run) => run, ...style };
    this.classes = classesOf(model, this.#style.order);
  }

  readonly profile = (api: JMapperAPI) => {
    declareModel(api, this.model, this.classes, this.#style);
    const { Source, Dto } = this.classes.of(this.model.types[0]!);
    const holding = (type) => ({ one: type, list: [type] as const, record: recordOf(type) });
    if (Source !== Object) api.types(this.#Holder, holding(Source));
    api.types(this.#HolderDto, { ...holding(Dto), untyped: Dto, computed: Dto });
    api.mapping(this.#Holder, this.#HolderDto).field('computed', (it) => it.computed);
  };

  get mapper(): Mapper {
    return (this.#mapper ??= createMapper({ profiles: [this.profile], onWarning }));
  }

  objects(isLazy = false) {
    return new Objects(this.classes, this.#style, isLazy);
  }

  /** The ways to map an item of the top type to a new object, which all have to take its mapping. */
  places(item: Item, { isAdmin = false, isAsync = false, onlyGuards = false } = {}) {
    const { type, form } = item;
    const { Source, Dto } = this.classes.of(type);
    const context = { isAdmin };
    const source = () => this.objects().source(item);
    const call = (name: Call, ...args: unknown[]) =>
      this.mapper[isAsync ? `${name}Async` : name](...args);
    const ways: Record<string, () => Promise<any>> = {
      'top with from': async () => call('map', source(), Dto, { context, from: Source }),
      'top array': async () =>
        (await call('mapArray', [source()], Dto, { context, from: Source }))[0],
    };
    const isSpread = form === 'spread';
    if (!isSpread || type.subtype !== 'restricted')
      ways.top = async () => call('map', source(), Dto, { context });
    if (!isAdmin && !isAsync)
      ways.mapperFor = async () => this.mapper.mapperFor(Source, Dto)(source());

    const fits = (rule: 'name' | 'function') =>
      !isSpread || takesSpread({ rule, isTyped: false }, type, onlyGuards);
    for (const place of PLACES) {
      if ((place === 'untyped' && !fits('name')) || (place === 'computed' && !fits('function')))
        continue;
      const isMany = place === 'list' || place === 'record';
      const wrapped = (it: object) => ({ list: [it], record: { 0: it } })[place] ?? it;
      const holder = () => Object.assign(new this.#Holder(), { [place]: wrapped(source()) });
      const unwrapped = (dto: any) => (isMany ? dto[place][0] : dto[place]);
      ways[place] = async () =>
        unwrapped(await call('map', holder(), this.#HolderDto, { context }));
      ways[`${place} in an update`] = async () =>
        unwrapped(await call('mapInto', holder(), new this.#HolderDto(), { context }));
    }
    return Object.entries(ways);
  }

  /** Makes one call, and gives all that it did in a form that is the same for every world. */
  async outcome(name: Call, item: Item, { isAdmin = false, isAsync = false, isLazy = false } = {}) {
    const { Source, Dto } = this.classes.of(item.type);
    const objects = this.objects(isLazy);
    const source = objects.source(item);
    const target = name === 'mapInto' ? objects.destination(item.old!) : Dto;
    const stored = name === 'mapInto' ? [...reachable(target).keys()] : [];
    // Without `from` where it is not needed, since the mapper remembers classes by itself.
    const options = { context: { isAdmin }, ...(item.form === 'spread' && { from: Source }) };
    const input = name === 'mapArray' ? [source, null, source] : source;
    const { mapper } = this;
    const { result, error } = await attempt(() =>
      mapper[isAsync ? `${name}Async` : name](input, target, options),
    );
    // One picture of both shows which stored objects were kept, and what became of the others.
    const look = () => ({ failed: Boolean(error), ...picture({ result, stored }) });
    return { error, seen: look(), look };
  }
}
