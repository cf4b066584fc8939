import { Injectable } from '@nestjs/common';
import { ClassMetadata, requireBrackets } from '../config/decorators/metadata.js';
import type { MappingProfile } from '../config/profiles.js';
import type { Class } from '../runtime/class.js';

export const profileMarks = new ClassMetadata<true>('profile');

/** Marks a provider as a mapping profile. It is found in whichever module provides it. */
export function Profile(): (target: Class<MappingProfile>) => void {
  requireBrackets('Profile', arguments.length, 0);
  return (target) => {
    profileMarks.add(target, true);
    Injectable()(target);
  };
}
