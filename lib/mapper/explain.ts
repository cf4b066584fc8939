import { onePerCause } from '../errors/warnings.js';
import { type FieldOrigin, type FieldPlan, lastOf, type PairPlan } from '../plan/plan.js';
import { flattenValue, pairsOf, reachablePairs } from '../plan/reach.js';
import { pairName } from '../rules/pair.js';
import { pathText } from '../rules/paths.js';
import { describeType } from '../schema/field-type.js';

/** Where one destination field comes from. */
export interface ExplainedField {
  /** The destination's field or path. */
  readonly destination: string;
  /** The source's field or path. Missing for a function, and for a field that is not mapped. */
  readonly source?: string;
  readonly rule: FieldOrigin | 'not mapped';
  /** The destination's type, as far as it is known. */
  readonly type?: string;
  /** What else happens to the value, such as `convert` or `default`. */
  readonly steps: readonly string[];
}

/** What a mapping does. Its `toString()` is a table for people. */
export interface Explanation {
  readonly fields: readonly ExplainedField[];
  /** The JavaScript that the mapping compiles to. */
  readonly code: string;
  readonly warnings: readonly string[];
  toString(): string;
}

export function explain(plan: PairPlan, code: string): Explanation {
  const fields: ExplainedField[] = [
    ...plan.body.fields.map(explainField),
    ...plan.body.unmapped.map((destination) => ({
      destination,
      rule: 'not mapped' as const,
      steps: [],
    })),
  ];
  const warnings = onePerCause([...reachablePairs(plan)].flatMap((pair) => pair.body.warnings)).map(
    (warning) => warning.message,
  );
  const toString = (): string =>
    [
      pairName(plan),
      ...table(fields),
      ...notes(plan),
      ...warnings.map((warning) => `warning: ${warning}`),
    ].join('\n');
  return Object.defineProperty({ fields, code, warnings }, 'toString', { value: toString });
}

function explainField(field: FieldPlan): ExplainedField {
  const { read, write, origin } = field;
  const parts = flattenValue(field.value).flatMap((part) => {
    if (part.kind === 'object') return pairsOf(part).map(pairName);
    if (part.kind === 'list' && part.key) return `key ${part.key.name}`;
    return part.kind === 'call' && !part.isOurs
      ? `converter ${field.converterName ?? ''}`.trim()
      : [];
  });
  const options = [
    field.when && 'when',
    read.kind === 'function' && (read.flattened ? 'flatten' : 'function'),
    field.convert && 'convert',
    field.conversion && `conversion ${field.conversion.name}`,
    ...parts,
    field.fallback && 'default',
  ];
  return {
    destination: pathText(write),
    ...(read.kind === 'path' && { source: pathText(read.path) || 'this' }),
    rule: origin,
    type: describeType(lastOf(write).type),
    steps: [...new Set(options.filter((option) => typeof option === 'string'))],
  };
}

function table(fields: readonly ExplainedField[]): string[] {
  const head = ['field', 'from', 'rule', 'type', 'steps'];
  const rows = [
    head,
    ...fields.map((it) => [
      it.destination,
      it.source ?? '-',
      it.rule,
      it.type ?? '',
      it.steps.join(', '),
    ]),
  ];
  const widths = head.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

function notes({ body, tracked }: PairPlan): string[] {
  const { construction } = body;
  return [
    ...body.subtypes.map(
      ({ pair, tag }) => `subtype: ${pairName(pair)}${tag ? ` for ${JSON.stringify(tag)}` : ''}`,
    ),
    construction.kind === 'factory' &&
      (construction.isWhole ? 'build: a function' : 'construct: a factory'),
    construction.kind === 'arguments' &&
      `${construction.asProps ? 'constructorProps' : 'constructorArgs'}: ${construction.fields.join(', ')}`,
    body.before.length > 0 && `before: ${body.before.length}`,
    body.after.length > 0 && `after: ${body.after.length}`,
    tracked && `cycles: ${body.cycles ?? 'error'}`,
  ].filter((note) => note !== false);
}
