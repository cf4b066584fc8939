// Run by memory.test.ts. Maps instances of many classes that are then dropped, and prints how many live on.
import { setImmediate } from 'node:timers/promises';
import { createMapper } from 'nestjs-jmapper/core';

class User {
  id = 1;
}
class UserDto {
  id;
}
class Team {
  lead;
}
const mapper = createMapper({
  profiles: [
    (api) => [api.mapping(User, UserDto), api.types(Team, { lead: UserDto }).mapping(Object, Team)],
  ],
});

function use() {
  const [Scoped, ScopedDto] = [class extends User {}, class extends UserDto {}];
  mapper.map(new Scoped(), UserDto);
  mapper.map(new Scoped(), UserDto, { from: Scoped });
  mapper.mapArray([new Scoped()], UserDto);
  mapper.mapperFor(Scoped, UserDto)(new Scoped());
  mapper.mapInto(new Scoped(), new ScopedDto());
  mapper.mapInto({ lead: new Scoped() }, Object.assign(new Team(), { lead: new ScopedDto() }));
  return [new WeakRef(Scoped), new WeakRef(ScopedDto)];
}

const classes = Array.from({ length: 100 }, use).flat();
await setImmediate();
globalThis.gc();
console.log(classes.filter((it) => it.deref()).length);
