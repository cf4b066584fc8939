import { ApolloDriver } from '@nestjs/apollo';
import { ValidationPipe } from '@nestjs/common';
import {
  Args,
  Field,
  GraphQLModule,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { Exclude } from 'class-transformer';
import { IsOptional, MinLength } from 'class-validator';
import { JMapperModule, MapPipe, MapResponse } from 'nestjs-jmapper';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type RunningApp, startApp } from '../support/app.js';
import { make, typesOf } from '../support/mapping.js';

class User {
  name: string;
  role: string;
  passwordHash = 'secret';
}
@ObjectType()
class UserType {
  @Field() label: string;
  @Field({ nullable: true }) @Exclude() passwordHash?: string;
}
@InputType()
class UserInput {
  @Field() @MinLength(2) name: string;
  @Field({ nullable: true }) @IsOptional() role?: string;
}

@Resolver()
class Users {
  @Query(() => [UserType]) @MapResponse([UserType], { from: User }) users() {
    return [make(User, { name: 'Ada' })];
  }

  @Mutation(() => UserType)
  @MapResponse(UserType)
  create(@Args('input', { type: () => UserInput }, MapPipe(UserInput, User)) user: Readonly<User>) {
    return user;
  }

  @Mutation(() => String)
  update(
    @Args('input', { type: () => UserInput }, MapPipe(UserInput, User, { partial: true }))
    changes: Partial<User>,
  ) {
    return JSON.stringify(changes);
  }
}

let app: RunningApp;
const ask = async (query: string) => (await app.call('POST', '/graphql', { query })).body;

beforeAll(async () => {
  const profile = (api) => [
    api.mapping(UserInput, User).require('source'),
    api.mapping(User, UserType).field('label', async (user, type) => `${user.name}@${type}`),
  ];
  const imports = [
    GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, playground: false }),
    JMapperModule.forRoot({ profiles: [profile], context: (call) => call.getType() }),
  ];
  app = await startApp({ imports, providers: [Users] }, 'express', (it) =>
    it.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true })),
  );
});
afterAll(() => app.close());

it("maps a resolver's result, with the context", async () => {
  expect(await ask('{ users { label } }')).toEqual({ data: { users: [{ label: 'Ada@graphql' }] } });
});

it('keeps a hidden field from GraphQL, which reads by name', async () => {
  expect(await ask('{ users { passwordHash } }')).toEqual({
    data: { users: [{ passwordHash: null }] },
  });
});

it('validates and maps an argument, whole or partial', async () => {
  expect(await ask('mutation { create(input: { name: "Bo" }) { label } }')).toEqual({
    data: { create: { label: 'Bo@graphql' } },
  });
  expect(await ask('mutation { update(input: { name: "Bo" }) }')).toEqual({
    data: { update: '{"name":"Bo"}' },
  });
  expect(
    JSON.stringify((await ask('mutation { create(input: { name: "B" }) { label } }')).errors),
  ).toContain('name must be longer');
});

it('takes fields and types from @Field', () => {
  @ObjectType()
  class Team {
    @Field(() => Int, { nullable: true }) declare size: number | null;
    @Field(() => [[UserType]]) declare rows: UserType[][];
    @Field(() => ID) declare id: string | number;
  }
  expect(typesOf(Team)).toEqual({ size: 'number', rows: 'UserType[][]', id: 'unknown' });
});
