import './jmapper.types.js';
import { Controller, Get, Module, Patch } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type JMapperAPI, JMapperModule, MapBody, MapResponse } from 'nestjs-jmapper';
import { CatDto, DogDto, UpdateUserDto, UserDto } from './dto.js';
import { Cat, Dog, Role, User } from './model.js';

const user = (email: string) =>
  Object.assign(new User(), {
    id: 7n,
    createdAt: new Date(0),
    email,
    role: Role.Admin,
    passwordHash: 'secret',
    address: { city: 'Oslo', doorCode: '1234' },
    pets: [new Dog(), new Cat()],
  });

@Controller()
class Users {
  @Get()
  @MapResponse(UserDto)
  find() {
    return Object.assign(user('ada@example.com'), { friends: { best: user('bob@example.com') } });
  }

  @Patch()
  update(@MapBody(UpdateUserDto, User, { partial: true }) changes: Partial<User>) {
    return changes;
  }
}

const profile = (api: JMapperAPI) => [
  api.mapping(User, UserDto),
  api.mapping(Cat, CatDto),
  api.mapping(Dog, DogDto),
  api.mapping(UpdateUserDto, User).require('source'),
];

@Module({
  imports: [JMapperModule.forRoot({ strict: true, profiles: [profile] })],
  controllers: [Users],
})
class App {}

export async function runScenario() {
  const app = await NestFactory.create(App, { logger: false, abortOnError: false });
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  const patch = (body: object) =>
    fetch(url, {
      method: 'PATCH',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  try {
    return {
      shown: await (await fetch(url)).json(),
      changes: await (
        await patch({ age: '36', role: 'Member', email: 'x', passwordHash: 'x' })
      ).json(),
      statusOfAdmin: (await patch({ role: 'Admin' })).status,
    };
  } finally {
    await app.close();
  }
}
