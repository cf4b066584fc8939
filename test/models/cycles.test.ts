import { JMapType } from 'nestjs-jmapper/core';
import { describe, expect, it } from 'vitest';
import { failureOf, make, mapperWith } from '../support/mapping.js';
import { everyWay } from './calls.js';

class Team {
  name: string;
  @JMapType(() => [Member]) members: any[];
}
class Member {
  name: string;
  @JMapType(() => Team) team: Team;
}
class TeamDto {
  name: string;
  @JMapType(() => [MemberDto]) members: any[];
}
class MemberDto {
  name: string;
  @JMapType(() => TeamDto) team: TeamDto;
}
function team() {
  const result = make(Team, { name: 'core' });
  result.members = ['a', 'b'].map((name) => make(Member, { name, team: result }));
  return result;
}
const withMode = (mode) => (api) => [
  api.mapping(Team, TeamDto).cycles(mode),
  api.mapping(Member, MemberDto),
];

describe('cycles', () => {
  it("'preserve' keeps identity, in every kind of call", async () => {
    const { results, explained } = await everyWay(Team, TeamDto, team, withMode('preserve'));
    for (const [way, dto] of Object.entries<any>(results))
      expect(
        dto.members.map((it) => it.team === dto && it.name),
        way,
      ).toEqual(['a', 'b']);
    expect(explained).toContain('cycles: preserve');
  });

  it("'omit' drops the back reference, in every kind of call", async () => {
    const { results } = await everyWay(Team, TeamDto, team, withMode('omit'));
    expect(new Set(Object.values(results).map((it) => JSON.stringify(it)))).toEqual(
      new Set(['{"name":"core","members":[{"name":"a"},{"name":"b"}]}']),
    );
  });

  it("'error' gives the path, sync and async", async () => {
    const mapper = mapperWith(withMode('error'));
    expect(failureOf(() => mapper.map(team(), TeamDto))).toMatchObject({
      code: 'CYCLE',
      path: 'members[0].team',
    });
    await expect(mapper.mapIntoAsync(team(), new TeamDto())).rejects.toMatchObject({
      code: 'CYCLE',
    });
  });

  it('holds for the whole cycle, wherever the call enters it', () => {
    const member = team().members[0];
    const preserved = mapperWith(withMode('preserve')).map(member, MemberDto);
    expect(preserved.team.members[0]).toBe(preserved);
    expect(mapperWith(withMode('omit')).map(member, MemberDto).team.members).toEqual([
      { name: 'b' },
    ]);
  });

  it("'preserve' shares an object among the items of one call, and not between calls", async () => {
    const mapper = mapperWith(withMode('preserve'));
    const shared = make(Team, { name: 'shared' });
    const members = [make(Member, { team: shared }), make(Member, { team: shared })];
    const [first, second] = [
      mapper.mapArray(members, MemberDto),
      await mapper.mapArrayAsync(members, MemberDto),
    ];
    expect([
      first[0]!.team === first[1]!.team,
      second[0]!.team === second[1]!.team,
      first[0]!.team === second[0]!.team,
    ]).toEqual([true, true, false]);
  });

  it('cannot preserve a constructor argument', () => {
    class Fixed {
      @JMapType(() => Fixed) next: Fixed;
      constructor(next?: Fixed) {
        this.next = next!;
      }
    }
    const loop: any = {};
    loop.next = loop;
    const mapper = mapperWith((api) =>
      api.mapping(Object, Fixed).constructorArgs('next').cycles('preserve'),
    );
    expect(failureOf(() => mapper.map(loop, Fixed)).message).toContain('constructor argument');
  });
});

const later = <T>(value: T) => new Promise<T>((done) => setImmediate(done, value));

describe('cycles through a subtype', () => {
  class Entry {}
  class Folder extends Entry {
    @JMapType(() => [Entry]) children: Entry[];
  }
  const withChildren = (children: (source: any) => unknown, options?: object) =>
    mapperWith(
      (api) => [
        api.mapping(Object, Entry).subtype(Object, Folder, { kind: 'folder' }),
        api.mapping<any, any>(Object, Folder).field('children', children),
      ],
      options,
    );

  it('are found, and so is data without end', async () => {
    await expect(
      withChildren((it) => later([it])).mapAsync({ kind: 'folder' }, Entry),
    ).rejects.toMatchObject({ code: 'CYCLE', path: 'children[0]' });
    await expect(
      withChildren((it) => later([{ ...it }]), { maxDepth: 9 }).mapAsync({ kind: 'folder' }, Entry),
    ).rejects.toMatchObject({ code: 'MAX_DEPTH' });
  });
});

describe("cycles('preserve')", () => {
  class Place {
    city: string;
  }
  class Stop {
    @JMapType(() => Place) place: Place;
    seen: string;
  }
  class Trip {
    @JMapType(() => [Stop]) stops: Stop[];
  }
  const place = { city: 'Oslo' };
  const trip = { stops: [{ place }, { place }] };

  it.each<[string, (mapping: any) => unknown]>([
    ['fields', (it) => it],
    ['constructor arguments', (it) => it.constructorArgs('city')],
    ['a factory', (it) => it.construct(() => later(new Place()))],
  ])('shares a nested object whose %s take time, and shows it to hooks whole', async (_, rule) => {
    class Made extends Place {
      constructor(city?: string) {
        super();
        this.city = city!;
      }
    }
    const mapper = mapperWith((api) => {
      api.types(Stop, { place: Made }).mapping(Object, Trip).cycles('preserve');
      api.mapping(Object, Stop).after((_, stop) => (stop.seen = stop.place.city));
      rule(api.mapping<Place, Made>(Object, Made).field('city', (it) => later(it.city)));
    });
    const [first, second] = (await mapper.mapAsync(trip, Trip)).stops;
    expect([first!.place === second!.place, first!.seen, second!.seen]).toEqual([
      true,
      'Oslo',
      'Oslo',
    ]);
  });

  it('holds for a mapping that only the value picks', () => {
    const mapper = mapperWith((api) => [
      api.mapping(Object, Trip),
      api.mapping(Object, Place).cycles('preserve'),
    ]);
    const [first, second] = mapper.map(trip, Trip).stops;
    expect(first!.place).toBe(second!.place);
  });

  it('keeps two objects of an update apart, and a path out of a shared one', () => {
    const stop = { place };
    const old = make(Trip, { stops: ['a', 'b'].map((seen) => make(Stop, { seen })) });
    class Pair {
      @JMapType(() => Stop) first = old.stops[0]!;
      @JMapType(() => Stop) last = old.stops[1]!;
    }
    const pairs = (api) => api.mapping(Object, Pair).cycles('preserve').field('last.seen', 'seen');
    const mapper = mapperWith(pairs, { maxDepth: 1 });
    expect(mapper.mapInto({ first: stop, last: stop }, new Pair())).toEqual({
      first: { place, seen: 'a' },
      last: { place, seen: 'b' },
    });
    expect(mapper.map({ first: stop, last: stop, seen: 'c' }, Pair)).toEqual({
      first: { place },
      last: { place, seen: 'c' },
    });
  });

  it('fails all who wait for an object that fails', async () => {
    const mapper = mapperWith((api) => [
      api.mapping(Object, Trip).cycles('preserve'),
      api
        .mapping(Object, Place)
        .field('city', () => later(0).then(() => Promise.reject(new Error('down')))),
    ]);
    await expect(mapper.mapAsync(trip, Trip)).rejects.toMatchObject({ code: 'FUNCTION_FAILED' });
  });

  it('does not hang where two branches wait for each other', async () => {
    class Link {
      @JMapType(() => Link) next: Link;
      constructor(next?: Link) {
        this.next = next!;
      }
    }
    const [a, b]: any[] = [{}, {}];
    [a.next, b.next] = [b, a];
    const links = (api) =>
      api
        .mapping(Object, Link)
        .cycles('preserve')
        .field('next', (it) => later(it.next));
    const [first, second] = await mapperWith(links).mapArrayAsync([a, b], Link);
    expect([first!.next === second, second!.next === first]).toEqual([true, true]);
    await expect(
      mapperWith((api) => links(api).constructorArgs('next')).mapArrayAsync([a, b], Link),
    ).rejects.toMatchObject({ code: 'CYCLE' });
  });
});

describe("cycles('omit') on mutual friends", () => {
  class Friend {
    @JMapType(() => [Friend]) friends: Friend[];
  }
  const mapper = mapperWith((api) => api.mapping(Object, Friend).cycles('omit'));
  function circleOf(size: number) {
    const all = Array.from({ length: size }, () => ({ friends: [] as object[] }));
    for (const one of all) one.friends = all.filter((it) => it !== one);
    return all;
  }

  it('counts the repeats of each item by itself', () => {
    // Each item has 109,601 objects.
    expect(mapper.mapArray([...circleOf(9), ...circleOf(9)].slice(0, 10), Friend)).toHaveLength(10);
  });

  it.each([14, 300])('fails for %d of them', (size) => {
    expect(failureOf(() => mapper.map(circleOf(size)[0], Friend)).message).toContain(
      'densely linked',
    );
  });
});
