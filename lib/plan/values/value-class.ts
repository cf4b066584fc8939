import { buildMethods, conversionMethods } from '../../config/decorators/converter.js';
import type { TypedConverter } from '../../rules/converters.js';
import { signatureOf } from '../../rules/named-converters.js';
import { type Bag, type Class, isSubclass } from '../../runtime/class.js';
import { type FieldType, UNKNOWN } from '../../schema/field-type.js';
import type { ValuePlan } from '../plan.js';
import { callConverter, chooseByValue } from './converter.js';
import { fits, mayFeed } from './fitting.js';
import { isOpen, type Site, type ValueBuilder } from './site.js';

/** `@ConversionMethod`: a value class becomes what its method returns, which is then converted. */
export const conversionMethodValue: ValueBuilder = (from, to, site) => {
  if (from.kind !== 'class' || site.converted || hasOwnWay(from, to, site)) return undefined;
  const methods = [...new Set(conversionMethods.inherited(from.class))]
    .map((name) => ({ name, to: signatureOf(from.class.prototype as object, name).to }))
    .filter((it) => !fits(it.to, from));
  const method =
    methods.find((it) => fits(it.to, to)) ??
    (methods.length === 1 ? methods[0] : methods.find((it) => !isOpen(to) && mayFeed(it.to, to)));
  // A DTO with fields is filled by name, unless the method makes that very class.
  if (
    !method ||
    (to.kind === 'class' &&
      !fits(method.to, to) &&
      buildersOf(to.class).length === 0 &&
      !isOpen(method.to))
  )
    return undefined;
  const call = (value: Bag): unknown => (value[method.name] as () => unknown)();
  return { kind: 'call', call, output: site.plan(method.to, to) };
};

/** `@BuildMethod`: a value class is made by its static method. */
export const buildMethodValue: ValueBuilder = (from, to, site) => {
  if (to.kind !== 'class' || site.converted || hasOwnWay(from, to, site)) return undefined;
  const builders = buildersOf(to.class);
  const [first] = builders;
  if (!first) return undefined;
  const build = (builder: TypedConverter): ValuePlan =>
    callConverter(builder, builder.from, to, site);
  if (isOpen(from)) {
    const asItIs = { from: to, to, call: (value: unknown) => value };
    return chooseByValue(
      [asItIs, ...builders],
      to,
      site,
      build(builders.find((it) => isOpen(it.from)) ?? first),
    );
  }
  const converts = (it: TypedConverter): boolean =>
    it.from.kind === 'scalar' && (from.kind === 'scalar' || from.kind === 'enum');
  const builder =
    builders.find((it) => fits(from, it.from)) ??
    builders.find((it) => mayFeed(from, it.from)) ??
    builders.find(converts);
  return builder && build(builder);
};

/** The same class passes as it is, and a declared mapping comes first. */
function hasOwnWay(from: FieldType, to: FieldType, { planning }: Site): boolean {
  if (from.kind !== 'class' || to.kind !== 'class') return false;
  return (
    isSubclass(from.class, to.class) ||
    planning.catalog.find(from.class, to.class)?.kind === 'declared'
  );
}

function buildersOf(type: Class): TypedConverter[] {
  const holder = type as unknown as Record<string, (value: unknown) => unknown>;
  return [...new Set(buildMethods.inherited(type))].map((name) => ({
    from: signatureOf(type, name).from,
    to: UNKNOWN,
    call: (value: unknown) => holder[name]?.(value),
  }));
}
