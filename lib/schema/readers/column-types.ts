import { arrayOf, type FieldType, JSON_TYPE, scalar, UNKNOWN } from '../field-type.js';

// Missing on purpose: decimal, bigint, date and time, whose JavaScript type depends on the driver.
const COLUMN_TYPES: readonly (readonly [RegExp, FieldType])[] = [
  [
    /^(?:n?(?:var)?char2?|character(?: varying)?|(?:tiny|medium|long|n|ci)?text|string|uuid(?:v\d)?)$/,
    scalar('string'),
  ],
  [
    /^(?:(?:small|medium)?int|int[24]|integer|float[48]?|double(?: precision)?|real|number)$/,
    scalar('number'),
  ],
  [/^bool(?:ean)?$/, scalar('boolean')],
  [/^(?:datetime2?|timestamp(?:tz| with(?:out)? time zone)?)$/, scalar('Date')],
  [/^(?:jsonb?|simple-json|hstore)$/, JSON_TYPE],
  [/^simple-array$/, arrayOf(UNKNOWN)],
];

/** The JavaScript type of a database column, by the name that an ORM gives it. */
export function typeOfColumn(name: string): FieldType {
  const bare = name.toLowerCase().replace(/\(.*$/, '');
  return COLUMN_TYPES.find(([pattern]) => pattern.test(bare))?.[1] ?? UNKNOWN;
}
