import type { Tag } from '../config/model.js';
import type { PairPlan } from '../plan/plan.js';
import { nameOf } from '../runtime/class.js';
import { absenceIn } from './absence.js';
import { type Code, joined, js, type Part, property } from './code.js';
import type { Frame } from './frame.js';
import { forNew, forPair, hasExisting, isUpdate } from './variant.js';

/** Statements that hand the source to a subtype's function: by class first, then by tag. */
export function emitSubtypes(pair: PairPlan, frame: Frame): Part {
  const { subtypes } = pair.body;
  if (subtypes.length === 0) return undefined;
  const { unit, variant } = frame;
  const others = subtypes.filter((subtype) => subtype.pair !== pair);
  const tags = subtypes.flatMap((subtype) => (subtype.tag ? [subtype.tag] : []));
  const hasTag = (tag: object): Code =>
    joined(
      Object.entries(tag).map(
        ([name, value]) =>
          js`${property(js`source`, name)} === ${typeof value === 'string' ? value : unit.reference(value, 'tag')}`,
      ),
      js` && `,
    );

  const existing =
    hasExisting(variant) || variant.operation === 'fill' ? frame.existing : undefined;
  const kinds = subtypes.map(({ pair: { destination }, tag }) => ({ type: destination, tag }));
  // A tag names one type, and not those derived from it.
  const holds = ({ destination }: PairPlan): Code =>
    js`${unit.call('heldSubtype', existing, unit.reference(kinds, 'subtypes'), unit.class(pair.destination))} === ${unit.class(destination)}`;
  const isInstance = ({ destination }: PairPlan): Code =>
    js`${existing} instanceof ${unit.class(destination)}`;
  const statements: Part[] = [
    others.map(
      (it) =>
        it.sourceClass &&
        js`if (source instanceof ${unit.class(it.sourceClass)}) return ${delegate(it.pair, isInstance, frame)};`,
    ),
    others.map(
      (it) =>
        it.tag &&
        js`if (${hasTag(it.tag)}) return ${delegate(it.pair, variant.operation === 'fill' ? isInstance : holds, frame)};`,
    ),
  ];
  if (tags.length === 0) return statements;

  const names = [...new Set(tags.flatMap((tag) => Object.keys(tag)))];
  const isAbsent = variant.sourceFilter === 'valued' ? js`== null` : js`=== undefined`;
  const isUntagged = joined(
    names.map((name) => js`${property(js`source`, name)} ${isAbsent}`),
    js` && `,
  );
  const isBase = subtypes.flatMap((it) =>
    it.pair === pair && it.tag ? js`(${hasTag(it.tag)})` : [],
  );
  const isKnown = joined(
    [
      ...isBase,
      (pair.body.mayLackTag === true || absenceIn(variant).mayLackTag) && js`(${isUntagged})`,
    ],
    js` || `,
  );
  const refuse = js`throw ${unit.call('locate', unit.call('unknownSubtype', describeTags(tags)), names.length === 1 ? (names[0] ?? '') : '')};`;
  return [
    statements,
    String(isKnown) === '' ? refuse : js`if (!(${isKnown})) ${refuse}`,
    hasExisting(variant) && [
      others.map(
        (it) =>
          it.tag &&
          it.pair.destination !== pair.destination &&
          js`if (${isUntagged} && ${holds(it.pair)}) return ${emitSame(it.pair, frame)};`,
      ),
      isBase.length > 0 &&
        js`if (!(${isUntagged} || ${holds(pair)})) return ${emitOther(pair, frame)};`,
    ],
  ];
}

function describeTags(tags: readonly Tag[]): string {
  const describeTag = (tag: Tag): string =>
    Object.entries(tag)
      .map(([name, value]) => `${name} ${String(value)}`)
      .join(' and ');
  return tags.map(describeTag).join(', or ');
}

function delegate(pair: PairPlan, isThere: (pair: PairPlan) => Code, frame: Frame): Code {
  const { operation } = frame.variant;
  if (operation === 'create' || operation === 'patch') return emitOther(pair, frame);
  return js`${isThere(pair)} ? ${emitSame(pair, frame)} : ${emitOther(pair, frame)}`;
}

/** The object that is there is of the subtype already. */
function emitSame(pair: PairPlan, frame: Frame): Code {
  const { unit, variant } = frame;
  const args = joined([js`source, context, trail`, frame.existing, isUpdate(variant) && js`undo`]);
  return js`${unit.pair(pair, forPair(pair, variant))}(${args})`;
}

/** It is of another type, or there is none. */
function emitOther(pair: PairPlan, { unit, variant }: Frame): Code {
  const isTop = variant.operation === 'update' || variant.operation === 'fill';
  return isTop
    ? unit.call('refuseSubtype', nameOf(pair.destination), js`destination`)
    : js`${unit.pair(pair, forNew(variant))}(source, context, trail)`;
}
