import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Data, FAULTS } from './support/data.js';
import { isHidden, type Item, sendsArgument } from './support/items.js';
import { checkLaw, flag, seeds } from './support/law.js';
import { type Field, fieldsOf, isComputed, models } from './support/models.js';
import { attempt, changedSince, picture, reachable } from './support/observe.js';
import { marked } from './support/profile.js';
import { delays } from './support/promises.js';
import { World } from './support/world.js';

const given = fc.record({ model: models(), isAsync: flag });

/** Runs an update, and checks that its source is as it was. */
async function update(
  world: World,
  item: Item & { old: Item },
  isAdmin: boolean,
  isAsync: boolean,
) {
  const objects = world.objects();
  const [source, destination] = [objects.source(item), objects.destination(item.old)];
  const [sent, stored] = [reachable(source), reachable(destination)];
  const options = { from: world.classes.of(item.type).Source, context: { isAdmin } };
  const { error } = await attempt(() =>
    world.mapper[isAsync ? 'mapIntoAsync' : 'mapInto'](source, destination, options),
  );
  expect(changedSince(sent), 'changed in the source').toEqual([]);
  return { error, destination, stored, twin: world.objects().destination(item.old) };
}

/** Compares an object with what it was `before`, which is undefined for a new one. */
function expectOnlySent(item: Item, before: any, after: any, path: string, isAdmin: boolean) {
  const { type, old } = item;
  const isSubtype = type.subtype !== 'restricted' && (old ?? item).isSubtype;
  expect(after?.constructor.name, path).toMatch(isSubtype ? /^SubDto/ : /^Dto/);
  expect(after.stored, `${path}.stored`).toBe(before?.stored);
  for (const field of fieldsOf(type, isSubtype)) {
    const { name, kind, container } = field;
    const [sent, was, now, at] = [
      item.values[name],
      before?.[name],
      after[name],
      `${path}.${name}`,
    ];
    if (sent === undefined || isHidden(field, item, isAdmin)) {
      expect(picture(now), `${at} was not sent`).toEqual(picture(was));
    } else if (sent === null) {
      expect(now, at).toBeNull();
    } else if (kind === 'paths') {
      expectPaths(field, sent, was, now, at, old !== undefined);
    } else if (kind !== 'object') {
      const value = isComputed(field) ? marked(sent) : sent;
      expect(now, at).toEqual(kind === 'money' ? `${sent} cents` : value);
    } else if (container === 'one') {
      expectOnlySent(sent, sent.old && was, now, at, isAdmin);
    } else {
      expect(Object.values(now), at).toHaveLength(sent.length);
      Object.values<any>(now).forEach((inner, index) => {
        const { old, values } = sent[index];
        const match = container === 'keyed' && was?.find((it) => it.id === values.id);
        // An item that replaces its match may keep the key that it was matched by, and no more.
        const kept = match && (old ? match : inner.id === match.id && { id: match.id });
        expectOnlySent(sent[index], kept || undefined, inner, `${at}.${index}`, isAdmin);
      });
    }
  }
}

function expectPaths(field: Field, sent: any, was: any, now: any, at: string, isUpdate: boolean) {
  const isRow = field.parent === 'row';
  // What a null key means for an object that is new is left open.
  if (isRow && sent.id === null) return void (isUpdate && expect(now, at).toBeNull());
  const leaves = ['id', 'label'].filter((leaf) => sent[leaf] !== undefined);
  const values = Object.fromEntries(leaves.map((leaf) => [leaf, sent[leaf]]));
  const valued = leaves.filter((leaf) => sent[leaf] !== null);
  if (sent.whole !== undefined) {
    for (const leaf of valued) expect(now?.[leaf], `${at}.${leaf}`).toBe(sent[leaf]);
    if (sent.whole && !(isRow && sent.id !== undefined))
      expect({ ...now }, at).toEqual({ ...sent.whole, isFrozen: undefined, ...values });
  } else if (!was && valued.length === 0) {
    expect(now, at).toBe(was);
  } else {
    const isOtherRow = isRow && sent.id !== undefined && sent.id !== was?.id;
    expect({ ...now }, at).toEqual({ ...(isOtherRow ? {} : was), ...values });
  }
}

const PARENTS = ['class', 'toJSON', 'row', 'json'].map((it) => `paths into ${it}`);
const NESTED = ['frozen', 'changed arguments', 'matched key', 'other row', 'other type'];

it('changes only what was sent, and neither its source nor what it replaces', () =>
  checkLaw(
    {
      given,
      each: fc.record({ seed: seeds, isAdmin: flag }),
      usualRuns: 100,
      cases: [...PARENTS, ...NESTED, 'nested spread', 'reverse', 'include'],
    },
    ({ model, isAsync }) => {
      const world = new World(model, isAsync ? delays(0) : {});
      return async ({ seed, isAdmin }, reach) => {
        const data = new Data(model, seed, { isAdmin });
        const item = data.update();
        const { error, destination, stored, twin } = await update(world, item, isAdmin, isAsync);
        if (error && sendsArgument(item))
          return expect(changedSince(stored), 'changed by a failed update').toEqual([]);
        if (error) throw error;
        expectOnlySent(item, twin, destination, 'top', isAdmin);
        expect(changedSince(stored, reachable(destination)), 'changed, then dropped').toEqual([]);
        reach(...data.features);
      };
    },
  ));

it('changes nothing when it fails', () =>
  checkLaw(
    {
      given,
      each: fc.record({ seed: seeds, faults: fc.subarray([...FAULTS], { minLength: 2 }) }),
      usualRuns: 100,
      cases: FAULTS,
    },
    ({ model, isAsync }) => {
      const world = new World(model, isAsync ? delays(0) : {});
      return async ({ seed, faults }, reach) => {
        const data = new Data(model, seed, { isAdmin: true, faults });
        const item = data.update();
        const [fault] = data.faults;
        if (!fault) return;
        const { error, stored } = await update(world, item, true, isAsync);
        expect(error, `the fault in a ${fault}`).toBeDefined();
        expect(changedSince(stored), `changed despite a fault in a ${fault}`).toEqual([]);
        reach(error?.code !== 'READ_ONLY_FIELD' && fault);
      };
    },
  ));
