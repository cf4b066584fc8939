// Warnings for what only `npx jmapper types` could tell.
import { mappingMarks } from '../../config/decorators/mapping.js';
import { recordOfClass } from '../../config/recorded-types.js';
import type { Warn } from '../../errors/warnings.js';
import { entriesOf } from '../../rules/conventions/field-entries.js';
import { fieldName } from '../../rules/pair.js';
import { pathText } from '../../rules/paths.js';
import { type Class, nameOf } from '../../runtime/class.js';
import type { BlindSpot } from '../../schema/blind-spots.js';
import { heldClasses, innermost } from '../../schema/field-type.js';
import { isData } from '../../schema/field.js';
import type { Schema } from '../../schema/schema.js';
import { isPlainCopy, type PairContext } from '../context.js';
import { type FieldPlan, isByName, lastOf } from '../plan.js';
import { warnOfMistypedAccessors } from './accessors.js';

const RUN =
  'Run `npx jmapper types` and import the file that it writes, or declare them with api.types(...).';

const BLIND_SPOTS: Readonly<Record<BlindSpot, string>> = {
  'old target': `compiled below ES2022, or without useDefineForClassFields, so fields with no decorator and no default are unseen. ${RUN}`,
  'throwing constructor': `the constructor throws when called with no arguments, so fields with no decorator are unseen. ${RUN}`,
  'schema transform': `its schema ends in a transform, so a field that this adds or renames is unseen. ${RUN}`,
  'stale record': 'it has a field that jmapper.types.ts lacks. Run `npx jmapper types`.',
};

export function warnOfUnseenTypes(fields: readonly FieldPlan[], context: PairContext): void {
  const { schema, warn } = context;
  for (const side of ['source', 'destination'] as const) {
    const { blindSpot, unread = [] } = schema.of(context[side]);
    for (const library of schema.isDescribed(context[side]) ? [] : unread)
      warn(
        'UNREAD_LIBRARY',
        `${library} has worked on it, but its metadata is not where the tested versions have it, so its types and hiding marks are unseen. Upgrade nestjs-jmapper, or declare the fields with api.types(...).`,
        nameOf(context[side]),
      );
    warnOfMistypedAccessors(side, context);
    if (blindSpot) warn('HIDDEN_FIELDS', BLIND_SPOTS[blindSpot], nameOf(context[side]));
  }
  for (const field of fields) {
    warnOfUnconverted(field, context);
    warnOfWiderType(field, context);
    const root = field.write[0];
    if (!root.isGuessed && !root.isUnsaved) continue;
    const name = fieldName(context.destination, root.name);
    if (root.isGuessed && innermost(root.type).kind === 'json')
      warn(
        'FREE_FORM_FIELD',
        `only Swagger's plugin calls it free-form, as it does every dictionary, so all that it holds is copied. Run \`npx jmapper types\`, or declare it: @JMapType(() => recordOf(Dto)), or () => Object for JSON.`,
        name,
      );
    if (root.isUnsaved && (isByName(field) || field.write.length > 1) && !isPlainCopy(context))
      warn(
        'UNSAVED_FIELD',
        'Sequelize does not save an association that is assigned. Map its foreign key, or create those rows yourself and give it a field(...) rule.',
        name,
      );
  }
}

/** Without the generated file, Swagger's class may be all that is known, and then it decides what goes out. */
function warnOfWiderType({ write }: FieldPlan, { schema, destination, warn }: PairContext): void {
  const { shownAs, type } = lastOf(write);
  const held = shownAs && heldClasses(type)[0];
  if (!shownAs || !held || schema.of(destination).isEntity) return;
  const more = [...schema.of(held).fields.keys()].filter(
    (it) => !schema.of(shownAs).fields.has(it),
  );
  if (more.length === 0) return;
  warn(
    'CONFLICTING_TYPES',
    `Swagger shows ${nameOf(shownAs)}, but it is declared as ${nameOf(held)}, which also has ${more.join(', ')}. Declare it as the one that you mean, or say which with @JMapType.`,
    fieldName(destination, pathText(write)),
  );
}

/** `@Mapping` is there to convert, and a field with no type is copied as it is. */
export function warnOfUntypedFields(type: Class, schema: Schema, warn: Warn): void {
  if (mappingMarks.inherited(type).length === 0 || recordOfClass(type) || schema.of(type).isValue)
    return;
  const entries = entriesOf(type);
  for (const field of schema.of(type).fields.values()) {
    const isConverted = entries.get(field.name)?.every(({ mapper }) => mapper !== undefined);
    if (field.type.kind !== 'unknown' || !field.writable || !isData(field) || isConverted) continue;
    warn(
      'UNCONVERTED_FIELD',
      `these fields of a @Mapping class have no known type, so nothing converts their values. ${RUN}`,
      fieldName(type, field.name),
    );
  }
}

function warnOfUnconverted(
  { read, write, value, convert, conversion }: FieldPlan,
  context: PairContext,
): void {
  const from = read.kind === 'path' ? read.path.at(-1) : undefined;
  const wanted = lastOf(write).typeOfDefault;
  if (!from || !wanted || value.kind !== 'untyped' || convert || conversion) return;
  const given = from.type.kind === 'scalar' ? from.type.name : from.typeOfDefault;
  if (given === undefined || given === wanted || recordOfClass(context.destination)) return;
  context.warn(
    'UNCONVERTED_FIELD',
    `the default of each is of another type than its source, and with no declared type nothing converts it. ${RUN}`,
    `${fieldName(context.destination, pathText(write))} (${wanted}, from ${given})`,
  );
}
