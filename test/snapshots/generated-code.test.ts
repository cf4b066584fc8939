import { JMapType } from 'nestjs-jmapper/core';
import { expect, it } from 'vitest';
import { mapperWith } from '../support/mapping.js';

class User {
  @JMapType(() => Number) id: number;
  @JMapType(() => String) name: string;
  @JMapType(() => Date) joined: Date;
  @JMapType(() => User) manager: User;
}
class UserDto {
  @JMapType(() => Number) id: number;
  @JMapType(() => String) name: string;
  @JMapType(() => String) joined: string;
}
class Team {
  @JMapType(() => User) lead: User;
  @JMapType(() => [User]) members: User[];
}
class TeamDto {
  @JMapType(() => String) leadName: string;
  @JMapType(() => [UserDto]) members: UserDto[];
}
class CardDto {
  @JMapType(() => String) title: string;
  @JMapType(() => String) name: string;
}
class ChainDto {
  @JMapType(() => ChainDto) manager: ChainDto;
}

const mapper = mapperWith((api) => {
  api.mapping(User, UserDto);
  api.mapping(Team, TeamDto);
  api.mapping(User, ChainDto).cycles('omit');
  api
    .mapping(User, CardDto)
    .field('title', (user) => `#${user.id}`)
    .field('name', 'name', {
      convert: (name) => name.trim(),
      when: (user) => user.id > 0,
      default: '?',
    });
});

it.each([
  ['flat', User, UserDto],
  ['nested', Team, TeamDto],
  ['functions', User, CardDto],
  ['recursive', User, ChainDto],
])('compiles a %s mapping to readable code', (name, source, destination) =>
  expect(`${mapper.explain(source, destination).code}\n`).toMatchFileSnapshot(
    `__snapshots__/${name}.txt`,
  ),
);
