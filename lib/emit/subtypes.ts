import type { PairPlan, SubtypePlan } from '../plan/plan.js';
import { nameOf } from '../runtime/class.js';
import { absenceIn } from './absence.js';
import { type Code, joined, js, type Part, property } from './code.js';
import type { Frame } from './frame.js';
import { forNew, forPair, isUpdate } from './variant.js';

/** Statements that hand the source to a subtype's function: by class first, then by tag. */
export function emitSubtypes(pair: PairPlan, frame: Frame): Part {
  const { subtypes } = pair.body;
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

  const statements: Part[] = [
    others.map(
      (it) =>
        it.sourceClass &&
        js`if (source instanceof ${unit.class(it.sourceClass)}) return ${delegate(it, frame)};`,
    ),
    others.map((it) => it.tag && js`if (${hasTag(it.tag)}) return ${delegate(it, frame)};`),
  ];
  if (tags.length === 0) return statements;

  const names = [...new Set(tags.flatMap((tag) => Object.keys(tag)))];
  const isUntagged = joined(
    names.map((name) => js`${property(js`source`, name)} === undefined`),
    js` && `,
  );
  const isBase = subtypes.flatMap((it) =>
    it.pair === pair && it.tag ? js`(${hasTag(it.tag)})` : [],
  );
  if (absenceIn(variant).mayLackTag) isBase.push(js`(${isUntagged})`);
  const expected = tags
    .map((tag) =>
      Object.entries(tag)
        .map(([name, value]) => `${name} ${String(value)}`)
        .join(' and '),
    )
    .join(', or ');
  const refuse = js`throw ${unit.call('locate', unit.call('unknownSubtype', expected), names.length === 1 ? (names[0] ?? '') : '')};`;
  return [
    statements,
    isBase.length === 0 ? refuse : js`if (!(${joined(isBase, js` || `)})) ${refuse}`,
    isUpdate(variant) &&
      others.map(
        (it) =>
          it.tag &&
          it.pair.destination !== pair.destination &&
          js`if (${isUntagged} && destination instanceof ${unit.class(it.pair.destination)}) return ${delegate(it, frame)};`,
      ),
  ];
}

function delegate({ pair }: SubtypePlan, { unit, variant }: Frame): Code {
  const create = js`${unit.pair(pair, forNew(variant))}(source, context, trail)`;
  if (variant.operation === 'create' || variant.operation === 'patch') return create;
  const target = variant.operation === 'rebuild' ? js`previous` : js`destination`;
  const same = js`${unit.pair(pair, forPair(pair, variant))}(source, context, trail, ${target})`;
  const isTop = variant.operation === 'update' || variant.operation === 'fill';
  const otherwise = isTop ? unit.call('refuseSubtype', nameOf(pair.destination), target) : create;
  return js`${target} instanceof ${unit.class(pair.destination)} ? ${same} : ${otherwise}`;
}
