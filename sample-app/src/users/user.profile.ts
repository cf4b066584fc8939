import { type JMapperAPI, type MappingProfile, Profile } from 'nestjs-jmapper';
import type { Viewer } from '../viewer.js';
import { PasswordHasher } from './password-hasher.js';
import { CreateUserDto, UpdateUserDto, UserDto } from './user.dto.js';
import { User } from './user.entity.js';

@Profile()
export class UserProfile implements MappingProfile {
  constructor(private readonly hasher: PasswordHasher) {}

  configure(api: JMapperAPI): void {
    api
      .mapping(User, UserDto)
      .field('fullName', (user) => `${user.firstName} ${user.lastName}`, {
        needs: ['firstName', 'lastName'],
      })
      .field('city', 'address.city')
      .field('email', 'email', {
        when: (user, viewer: Viewer) => user.id === viewer.userId,
        needs: ['id'],
      });

    api
      .mapping(CreateUserDto, User)
      .require('source')
      .field('passwordHash', 'password', { convert: (password) => this.hasher.hash(password) });

    api.mapping(UpdateUserDto, User).include(CreateUserDto, User);
  }
}
