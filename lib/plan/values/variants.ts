import { see } from '../../rules/choice/question.js';
import { membersFor } from '../../rules/choice/union-members.js';
import { cached } from '../../runtime/cached.js';
import {
  type Bag,
  type Class,
  classOf,
  isObject,
  isPlainObject,
  prototypeOf,
} from '../../runtime/class.js';
import { unwrapReference } from '../../runtime/orm-values.js';
import { UNKNOWN } from '../../schema/field-type.js';
import type { Case } from '../plan.js';
import type { ValueBuilder } from './site.js';

/** A `@Type` discriminator acts as `subtype`, for its own field. A value that it does not name takes the declared type. */
export const variantValue: ValueBuilder = (from, to, site) => {
  const { variants, sourceVariants, planning } = site;
  if ('item' in to || to.kind === 'scalar' || to.kind === 'enum' || 'item' in from)
    return undefined;
  const base = to.kind === 'class' ? to.class : undefined;
  // An entity that shares its nested class with the request DTO takes what that has let in.
  const isShared = !variants && from.kind === 'class' && from.class === base;
  const { tag, classes } = variants ?? (isShared ? sourceVariants : undefined) ?? {};
  if (tag === undefined || !classes) return undefined;

  const targets = [...new Set(classes.values())];
  const byPrototype = new WeakMap<object, Class | undefined>();
  const byClass = (value: Bag): Class | undefined => {
    const type = classOf(value);
    const [name] = [...(sourceVariants?.classes ?? [])].find(([, it]) => it === type) ?? [];
    const [only, another] = membersFor(see(value), targets, planning);
    return (another ? undefined : only) ?? classes.get(name);
  };
  const pick = (wrapped: unknown): Class | undefined => {
    const value = unwrapReference(wrapped);
    if (!isObject(value)) return undefined;
    if (isPlainObject(value)) return classes.get(value[tag]);
    const found = cached(byPrototype, prototypeOf(value) ?? Object, () => byClass(value));
    // A pipe that made it of the base class has validated it as that alone.
    return found ?? (site.scope.request ? undefined : classes.get(value[tag]));
  };

  const rest = { variants: undefined, sourceVariants: undefined, isTested: true };
  const otherwise = site.plan(from, to, {
    ...rest,
    isTested: site.isTested,
    converted: site.converted,
  });
  const cases = targets.flatMap((variant): Case | [] => {
    if (variant === base) return [];
    const type = { kind: 'class', class: variant } as const;
    const plan = site.plan(UNKNOWN, type, { ...rest, warn: () => undefined });
    const expected = from.kind === 'class' ? from.class : undefined;
    return {
      type,
      onlyFor: isShared ? 'requests' : undefined,
      test: (value) => pick(value) === variant,
      holds: (current) => isObject(current) && pick(current) === variant,
      plan: plan.kind === 'dynamic' && base ? { ...plan, base, expected } : plan,
    };
  });
  return { kind: 'choice', cases, otherwise };
};
