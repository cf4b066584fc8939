/** What went wrong. Codes are stable; docs/errors.md gives the fix for each. */
export type ErrorCode =
  // Found while planning
  | 'ABSENT_RELATIONSHIP'
  | 'AMBIGUOUS_CLASS'
  | 'CODE_BODY_REFUSED'
  | 'DUPLICATE_MAPPING'
  | 'DUPLICATE_RULE'
  | 'INCOMPATIBLE_TYPES'
  | 'INVALID_BODY'
  | 'INVALID_CONFIGURATION'
  | 'INVALID_XML'
  | 'MISSING_ACCESSOR'
  | 'NO_FIELDS'
  | 'UNKNOWN_CLASS'
  | 'UNKNOWN_CONVERTER'
  | 'UNKNOWN_FIELD'
  | 'UNMAPPED_ENUM_MEMBER'
  | 'UNMAPPED_FIELD'
  // Found while planning or on a call
  | 'AMBIGUOUS_MAPPING'
  | 'CONSTRUCTION_FAILED'
  | 'CYCLE'
  | 'MAPPING_NOT_FOUND'
  | 'READ_ONLY_FIELD'
  | 'UNTYPED_FIELD'
  // Found on a call
  | 'ASYNC_VALUE'
  | 'FUNCTION_FAILED'
  | 'INVALID_ARGUMENT'
  | 'INVALID_VALUE'
  | 'MAX_DEPTH'
  | 'NOT_READY'
  | 'UNKNOWN_SUBTYPE'
  // Warnings, which the option `strict` makes errors
  | WarningCode;

/** A doubtful result that start-up can see. */
export type WarningCode =
  | 'BYPASSED_GUARD'
  | 'CACHED_SOURCE'
  | 'CONFLICTING_TYPES'
  | 'EXPOSED_FIELD'
  | 'HIDDEN_FIELDS'
  | 'JAVA_BODY'
  | 'ONE_WAY_MAPPING'
  | 'OVERWRITTEN_FIELD'
  | 'UNCHECKED_ROUTE'
  | 'UNCONVERTED_FIELD'
  | 'UNCOPIED_FIELD'
  | 'UNKNOWN_OPTION'
  | 'UNKNOWN_SOURCE_TYPE'
  | 'UNLISTED_FIELD'
  | 'UNREAD_LIBRARY'
  | 'UNUSED_MARK'
  | 'UNUSED_MAPPING'
  | 'UNUSED_RULE'
  | 'UPDATE_ONLY';
