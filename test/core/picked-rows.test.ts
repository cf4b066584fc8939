// A plain row or a spread that a function or a conversion returns keeps its class's guards.
import { JMapType, unionOf } from 'nestjs-jmapper/core';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { make, mapperWith } from '../support/mapping.js';

class Author {
  name = 'Ada';
  email = 'secret';
  phone = 'secret';
}
class Member extends Author {
  hash = 'secret';
}
class Guest {
  name = 'Bo';
  phone = 'secret';
  visits = 1;
}
class AuthorDto {
  name: string;
  email: string;
  phone: string;
  isMe: boolean;
}
class StoryDto {
  @JMapType(() => AuthorDto) author: AuthorDto;
}
const forAdmins = { when: (_, isAdmin) => isAdmin === true };
const guarded = (api, source) =>
  api
    .mapping(source, AuthorDto)
    .require('none')
    .field('email', 'email', forAdmins)
    .field('phone', 'phone', forAdmins);

describe.each([
  ['a function', (mapping, pick) => mapping.field('author', (it) => pick(it.held))],
  ['convert', (mapping, pick) => mapping.field('author', 'held', { convert: pick })],
])('a row from %s', (_, rule) => {
  /** Maps what `pick` makes of a field of these types. */
  function picking(types, mappings, pick = (it) => it) {
    class Story {
      held;
    }
    const mapper = mapperWith((api) => [
      mappings(api),
      rule(api.types(Story, types).mapping(Story, StoryDto), pick),
    ]);
    return (held, context?) => mapper.map(make(Story, { held }), StoryDto, { context }).author;
  }

  it.each([[{ held: Member }], [{}]])('keeps them beside a second mapping (case %#)', (types) => {
    const map = picking(types, (api) => [
      guarded(api, Member),
      api.mapping(Guest, AuthorDto).require('none'),
    ]);
    expect(map({ ...new Member() })).toEqual({ name: 'Ada' });
    expect(map({ ...new Member() }, true).email).toBe('secret');
  });

  it('has not the guards of a class that the function does not read', () => {
    const map = picking({ held: Guest }, (api) => [
      guarded(api, Member),
      api.mapping(Guest, AuthorDto).require('none'),
    ]);
    expect(map({ ...new Guest() })).toEqual({ name: 'Bo', phone: 'secret' });
  });

  it('has those of each class that it may be', () => {
    const map = picking({ held: unionOf(Member, Guest) }, (api) => [
      guarded(api, Member),
      api.mapping(Guest, AuthorDto).require('none').ignore('phone'),
    ]);
    expect(map({ ...new Member() })).toEqual({ name: 'Ada' });
    expect(map({ ...new Member() }, true)).toEqual({ name: 'Ada', email: 'secret' });
  });

  it('is shown only where the conditions of all those hold', () => {
    const map = picking({ held: unionOf(Member, Guest) }, (api) => [
      api
        .mapping(Member, AuthorDto)
        .require('none')
        .field('phone', 'phone', { when: (_, n) => n > 1 }),
      api
        .mapping(Guest, AuthorDto)
        .require('none')
        .field('phone', 'phone', { when: (_, n) => n < 3 }),
    ]);
    const phones = [1, 2, 3].map((context) => map({ ...new Guest() }, context).phone);
    expect(phones).toEqual([undefined, 'secret', undefined]);
  });

  it('keeps them when it is picked from further down, and no name tells its class', () => {
    class Post {
      @JMapType(() => Author) author: Author;
    }
    const map = picking(
      { held: Post },
      (api) => guarded(api, Author),
      (it) => it.author,
    );
    expect(map({ author: { ...new Author() } })).toEqual({ name: 'Ada' });
  });

  it('keeps them inside an object that the function makes', () => {
    class Story {
      @JMapType(() => Author) held = { ...new Author() };
    }
    class Page {
      @JMapType(() => StoryDto) author: StoryDto;
    }
    const mapper = mapperWith((api) => [
      guarded(api, Author),
      rule(api.mapping(Story, Page), (it) => ({ author: it })),
    ]);
    expect(mapper.map(new Story(), Page).author).toEqual({ author: { name: 'Ada' } });
  });

  it('keeps them when it is given a field of the destination', () => {
    for (const source of [Author, Member]) {
      const map = picking(
        { held: source },
        (api) => guarded(api, source),
        (it) => ({ ...it, isMe: true }),
      );
      expect(map(new source())).toEqual({ name: 'Ada', isMe: true });
    }
  });

  it("is taken as it is where its names show it to be the function's own work", () => {
    const map = picking(
      { held: Member },
      (api) => guarded(api, Member),
      (it) => ({ email: it.email, isMe: true }),
    );
    expect(map(new Member())).toEqual({ email: 'secret', isMe: true });
  });
});

it('keeps the guards of a row that a converter picks from its input', () => {
  class Post {
    @JMapType(() => Author) writer = { ...new Author() };
  }
  class Story {
    @JMapType(() => Post) author = new Post();
  }
  const mapper = mapperWith((api) => [
    guarded(api, Author),
    api.converter(Post, AuthorDto, (it) => it.writer).mapping(Story, StoryDto),
  ]);
  expect(mapper.map(new Story(), StoryDto).author).toEqual({ name: 'Ada' });
});

describe("a function's own work keeps its values", () => {
  class Story {
    @JMapType(() => Author) writer = new Author();
    @JMapType(() => Member) member = new Member();
    @JMapType(() => Guest) guest = new Guest();
    contact = 'desk@example.com';
  }
  const card = (email) => ({ name: 'Desk', email });

  it.each([
    ['a constant', () => card('desk@example.com')],
    ['one of other fields', (it) => card(it.contact)],
    [
      'one that sets the guarded field',
      (it) => ({ name: it.writer.name, email: it.contact, isMe: true }),
    ],
  ])('where it is %s', (_, call) => {
    for (const sources of [[Author], [Author, Member]]) {
      const mapper = mapperWith((api) => [
        sources.map((source) => guarded(api, source)),
        api.mapping(Story, StoryDto).field('author', call),
      ]);
      expect(mapper.map(new Story(), StoryDto).author.email).toBe('desk@example.com');
    }
  });

  it('where it spreads an unguarded class, beside a guarded one', () => {
    const mapper = mapperWith((api) => [
      guarded(api, Member),
      api.mapping(Guest, AuthorDto).require('none'),
      api.mapping(Story, StoryDto).field('author', (it) => ({ ...it.guest })),
    ]);
    expect(mapper.map(new Story(), StoryDto).author).toEqual({ name: 'Bo', phone: 'secret' });
  });
});

it('compiles no more for deeper data that functions hand on', () => {
  class Node {
    @JMapType(() => Node) next: Node;
  }
  const mapper = mapperWith((api) => api.mapping(Object, Node).field('next', (it) => it.next));
  const chainOf = (length) => (length > 0 ? { next: chainOf(length - 1) } : undefined);
  const compile = vi.fn(Reflect.construct);
  vi.stubGlobal(
    'Function',
    new Proxy(Function, { construct: (type, args) => compile(type, args) }),
  );
  onTestFinished(() => void vi.unstubAllGlobals());

  mapper.map(chainOf(4), Node);
  const count = compile.mock.calls.length;
  expect(count).toBeGreaterThan(0);
  expect(mapper.map(chainOf(20), Node)).toEqual(chainOf(20));
  expect(compile).toHaveBeenCalledTimes(count);
});
