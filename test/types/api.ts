// Compiled by types.test.ts and never run. Each @ts-expect-error fails the test if its line compiles.
import { Get } from '@nestjs/common';
import { createMapper, JMapperAPI, type MappingBuilder, MapResponse, setOf } from 'nestjs-jmapper';
import type { Observable } from 'rxjs';
import { expectTypeOf } from 'vitest';

class Address {
  city: string;
}
class User {
  id: number;
  nickname: string | null;
  address?: Address | null;
  manager: Promise<User>;
  friends: User[];
  settings: any;
  greet() {}
}
class UserDto {
  name: string;
  age: number | null;
  home: Address;
  friends: UserDto[];
}
const api = new JMapperAPI();
const mapping = api.mapping(User, UserDto);

mapping.field('name', 'address.city').field('home.city', 'manager.manager.address.city');
mapping.field('age', 'friends.length').field('name', 'settings.any.depth');
mapping.field('name', async (user) => String(user.id), { needs: ['id', 'address.city'] });
mapping
  .field('age', () => null)
  .field('name', () => undefined)
  .field('friends', (user) => user.friends);
mapping.field('name', (user, context: { prefix: string }) => context.prefix + user.id);
mapping.field('name', 'nickname', {
  convert: (nickname) => nickname.trim(),
  default: '',
  when: (user) => user.id > 0,
});
mapping.field('name', (user) => user.id, { convert: (id) => id.toFixed() });
mapping.field('friends', 'friends', { key: 'name' });
mapping.field('name', () => '', {
  needs: ['friends.address.city', 'friends.length', 'settings.a.b'],
});
// @ts-expect-error unknown field of a list's items in needs
mapping.field('name', () => '', { needs: ['friends.name'] });

// @ts-expect-error unknown destination field
mapping.field('nmae', 'nickname');
// @ts-expect-error unknown source field
mapping.field('name', 'nick');
// @ts-expect-error unknown step in a source path
mapping.field('name', 'address.town');
// @ts-expect-error unknown step in a destination path
mapping.field('home.town', 'nickname');
// @ts-expect-error a method is no field
mapping.field('name', 'greet');
// @ts-expect-error a number for a string
mapping.field('name', (user) => user.id);
// @ts-expect-error null for a field that cannot hold it
mapping.field('name', (user) => user.nickname);
// @ts-expect-error a promise of the wrong type
mapping.field('age', async () => 'old');
// @ts-expect-error text for a list
mapping.field('friends', () => 'none');
// @ts-expect-error convert gives the wrong type
mapping.field('name', 'id', { convert: (id) => id });
// @ts-expect-error a default of the wrong type
mapping.field('age', 'id', { default: 'none' });
// @ts-expect-error unknown path in needs
mapping.field('name', () => '', { needs: ['address.town'] });
// @ts-expect-error unknown key
mapping.field('friends', 'friends', { key: 'id' });
// @ts-expect-error ignore takes destination fields
mapping.ignore('id');
// @ts-expect-error ignoreSource takes source fields
mapping.ignoreSource('name');
// @ts-expect-error unknown side
mapping.require('all');

interface Row {
  user_name: string;
}
api.mapping<Row, UserDto>(Object, UserDto).field('name', 'user_name');
// @ts-expect-error the row has no such column
api.mapping<Row, UserDto>(Object, UserDto).field('name', 'name');

api.types(User, { id: BigInt, address: Address, friends: [User], settings: setOf(String) });
// @ts-expect-error unknown field
api.types(User, { name: String });
api.converter(Date, String, (date) => date.toISOString());
// @ts-expect-error the converter gives the wrong type
api.converter(Date, String, (date) => date.getTime());

const mapper = createMapper();
declare const maybeUser: User | null;
expectTypeOf(mapper.map(new User(), UserDto)).toEqualTypeOf<UserDto>();
expectTypeOf(mapper.map(maybeUser, UserDto)).toEqualTypeOf<UserDto | null>();
expectTypeOf(mapper.mapArray(new Set([new User()]), UserDto)).toEqualTypeOf<UserDto[]>();
expectTypeOf(mapper.mapAsync(maybeUser, UserDto)).toEqualTypeOf<Promise<UserDto | null>>();
expectTypeOf(mapper.mapInto({}, new User())).toEqualTypeOf<User>();
expectTypeOf(mapper.mapperFor(User, UserDto)).toEqualTypeOf<(source: User) => UserDto>();

declare const result: never;
export class Routes {
  @Get() @MapResponse(UserDto, { from: User }) one(): Promise<User | null> {
    return result;
  }
  @Get() @MapResponse([UserDto], { from: User }) many(): Observable<User[]> {
    return result;
  }
  @Get() @MapResponse([UserDto], { from: User, at: 'data.items' }) page(): {
    data: { items: User[] };
    total: number;
  } {
    return result;
  }

  @Get() @MapResponse(UserDto, { from: User }) async nothing(): Promise<void> {}

  @MapResponse([UserDto], { from: User, at: 'edges.node' }) edges():
    { edges: { node: User }[] } | User[] {
    return result;
  }
  @MapResponse(UserDto, { from: User, at: 'data?' }) envelope():
    { code: number; data?: User } | { code: 1 } {
    return result;
  }

  // @ts-expect-error an optional path still holds the source
  @MapResponse(UserDto, { from: User, at: 'data?' })
  wrongData(): { data?: Address } {
    return result;
  }

  // @ts-expect-error the handler returns another class
  @MapResponse(UserDto, { from: User })
  other(): Promise<Address> {
    return result;
  }

  // @ts-expect-error a page needs `at`
  @MapResponse([UserDto], { from: User })
  pageWithoutAt(): { items: User[] } {
    return result;
  }

  // @ts-expect-error `at` names another field
  @MapResponse([UserDto], { from: User, at: 'rows' })
  wrongAt(): { items: User[] } {
    return result;
  }
}

class Order {
  private events: string[] = [];
  protected version = 1;
  state: 'draft' | 'live';
  states: ('draft' | 'live')[];
}
const orders = new JMapperAPI().mapping(User, Order);
orders.ignore('events', 'version', 'state').constructorArgs('events').constructorProps('anything');
// @ts-expect-error a typo is no private field
orders.ignore('events', 'evnts');
orders
  .field('state', () => 'draft')
  .field('state', async (user) => (user.id > 1 ? 'draft' : 'live'))
  .field('state', (user) => user.id, {
    convert: (id) => (id.toFixed() ? 'draft' : 'live'),
    when: (user) => user.id > 1,
  })
  .flatten('address')
  .flatten((user) => ({ id: user.id }))
  .build(() => new Order(), { needs: ['address.city'] });
// @ts-expect-error no such member
orders.field('state', () => 'gone');
// @ts-expect-error no such option
orders.field('state', () => 'draft', { wen: () => true });
// @ts-expect-error no such field
orders.flatten('adress');

/** Code that is generic in its classes keeps compiling. */
export function leaveOut<From, To>(
  mapping: MappingBuilder<From, To>,
  ...names: Parameters<MappingBuilder<From, To>['ignore']>
) {
  return mapping.ignore(...names);
}
orders.field('state', (user) => user.settings as unknown, { convert: () => 'draft' as const });
orders.field('state', (user) => [user.id], { convert: (ids) => (ids.push(1) ? 'draft' : 'live') });
