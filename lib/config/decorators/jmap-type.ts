import type { TypeSpec } from '../type-spec.js';
import { ClassMetadata, decoratedField, requireBrackets } from './metadata.js';

export const declaredTypes = new ClassMetadata<{ field: string; type: () => TypeSpec }>('types');

/** Declares a field's type where TypeScript's own metadata does not tell it. */
export function JMapType(type: () => TypeSpec): PropertyDecorator {
  requireBrackets('JMapType', arguments.length, 1);
  return (target, key) => {
    const field = decoratedField('JMapType', target, key);
    declaredTypes.add(target, { field, type });
  };
}
