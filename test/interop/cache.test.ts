import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import { Controller, Get, UseInterceptors } from '@nestjs/common';
import { MapResponse } from 'nestjs-jmapper';
import { expect, it } from 'vitest';
import { serve } from '../support/app.js';

class User {
  name = 'Ada';
  hash = 'secret';
}
class UserDto {
  name: string;
}

it('warns of a cache between the handler and the mapping, and of no other', async () => {
  @Controller()
  class Users {
    @Get('inside') @UseInterceptors(CacheInterceptor) @MapResponse(UserDto) inside() {
      return new User();
    }
    @Get('outside') @MapResponse(UserDto) @UseInterceptors(CacheInterceptor) outside() {
      return new User();
    }
  }
  const { warnings, call } = await serve(Users, {
    profile: (api) => api.mapping(User, UserDto),
    metadata: { imports: [CacheModule.register()] },
  });
  expect(warnings).toEqual([expect.stringMatching(/^CACHED_SOURCE Users.inside: /)]);
  expect([(await call('GET', '/outside')).body, (await call('GET', '/outside')).body]).toEqual(
    Array(2).fill({ name: 'Ada' }),
  );
});
