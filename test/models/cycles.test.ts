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
