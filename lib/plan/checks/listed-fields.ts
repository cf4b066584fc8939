import { fieldName } from '../../rules/pair.js';
import type { Class } from '../../runtime/class.js';
import { isPlainCopy, type PairContext } from '../context.js';
import { type FieldPlan, isByName } from '../plan.js';

/** AutoMapper and `excludeExtraneousValues` take only marked fields, so leaving a mark off is how people hide one. */
export function warnOfUnlistedFields(fields: readonly FieldPlan[], context: PairContext): void {
  if (isPlainCopy(context)) return;
  const { schema, source, destination, warn } = context;
  const listsFields = (owner: Class): boolean =>
    schema.marks.namesIn(owner) !== undefined ||
    [...schema.of(owner).fields.values()].some((it) => it.isAutoMapped);
  if (!listsFields(source) && !listsFields(destination)) return;
  const check = (owner: Class, names: readonly string[]): void => {
    const all = schema.of(owner).fields;
    const marked = schema.marks.namesIn(owner) ?? [];
    const lists = [
      ['@AutoMap()', [...all.values()].filter((it) => it.isAutoMapped).map((it) => it.name)],
      [
        '@Expose()',
        marked.some((it) => all.get(it)?.writable && schema.marks.of(owner, it).isListed)
          ? marked
          : [],
      ],
    ] as const;
    for (const [mark, listed] of lists) {
      for (const name of listed.length > 0 ? names : []) {
        if (listed.includes(name) || schema.marks.of(owner, name).outward !== 'open') continue;
        warn(
          'UNLISTED_FIELD',
          `its class lists its fields with ${mark}, and this one is mapped by name though it is not among them. Add ${mark} or field(...) to map it, or ignore(...) to leave it out.`,
          fieldName(owner, name),
        );
      }
    }
  };
  const byName = fields.filter(isByName);
  check(
    destination,
    byName.map(({ write }) => write[0].name),
  );
  check(
    source,
    byName.flatMap(({ read }) => (read.kind === 'path' && read.path[0]?.name) || []),
  );
}
