// Stands in for version 6's core, which had the decorators too.
export * from '@mikro-orm/core';
export * from '@mikro-orm/decorators/legacy';
