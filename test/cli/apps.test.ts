import { describe, expect, it } from 'vitest';
import { SUCCESS } from '../support/commands.js';
import { project } from './project.js';

function resultOf(app: ReturnType<typeof project>) {
  expect(app.jmapper('types').status).toBe(0);
  expect(app.compile()).toEqual(SUCCESS);
  return app.run();
}

describe('an app with the generated file', () => {
  it('converts in both directions with one @Mapping and no other decorator', () => {
    const app = project('one-annotation', {
      'src/people.ts': `
        import { Mapping } from 'nestjs-jmapper/core';
        export enum Gender { Male, Female }
        @Mapping()
        export class Stored { code!: number; surname!: string; gender!: Gender; birthDate!: Date }
        export class Shown { code!: string; surname!: string; gender!: string; birthDate!: string }`,
      'src/main.ts': `
        import './jmapper.types.js';
        import { createMapper, JMapper } from 'nestjs-jmapper/core';
        import { Gender, Shown, Stored } from './people.js';
        const stored = Object.assign(new Stored(), { code: 1, surname: 'King', gender: Gender.Female, birthDate: new Date(0) });
        const mapper = createMapper({ strict: true });
        const shown = mapper.map(stored, Shown);
        const back = mapper.map(shown, Stored);
        console.log(JSON.stringify([shown, new JMapper(Shown, Stored).getDestination(stored), back, back.birthDate instanceof Date]));`,
    });
    const shown = {
      code: '1',
      surname: 'King',
      gender: 'Female',
      birthDate: '1970-01-01T00:00:00.000Z',
    };
    expect(resultOf(app)).toEqual([shown, shown, { ...shown, code: 1, gender: 1 }, true]);
  });

  it('has a row checked at start-up, flattened and converted', () => {
    const app = project('rows', {
      'src/rows.ts': `
        export interface Row { id: bigint; state: 'on' | 'off'; owner: { name: string; hash: string } }
        export type Event = { kind: 'paid'; cents: number } | { kind: 'sent'; carrier: string };
        export class OwnerDto { name!: string }
        export class Dto { id!: string; state!: string; ownerName!: string; owner!: OwnerDto }
        export class Renamed { id!: string; status!: string }
        export class EventDto { kind!: string; cents?: string; carrier?: string }`,
      'src/main.ts': `
        import './jmapper.types.js';
        import { createMapper } from 'nestjs-jmapper/core';
        import { Dto, type Event, EventDto, Renamed, type Row } from './rows.js';
        const mapper = createMapper({ strict: true, profiles: [(api) => [api.mapping<Row, Dto>(Object, Dto), api.mapping<Event, EventDto>(Object, EventDto)]] });
        let problem = '';
        try { createMapper({ profiles: [(api) => api.mapping<Row, Renamed>(Object, Renamed)] }); } catch (error) { problem = String(error); }
        const row: Row = { id: 1n, state: 'on', owner: { name: 'Ada', hash: 'secret' } };
        console.log(JSON.stringify([mapper.map(row, Dto), mapper.map({ kind: 'paid', cents: 5 }, EventDto), problem]));`,
    });
    expect(resultOf(app)).toEqual([
      { id: '1', state: 'on', ownerName: 'Ada', owner: { name: 'Ada' } },
      { kind: 'paid', cents: '5' },
      expect.stringContaining("Nothing fills Renamed.status. Did you mean 'state'?"),
    ]);
    app.write(
      'src/rows.ts',
      app.read('src/rows.ts').replace('id: bigint', 'id: bigint; extra?: 1'),
    );
    expect(app.compile().output).toContain('the field extra is new. Run: npx jmapper types');
  });

  it('maps the items of a generic class, and tells members by true and false', () => {
    const app = project('generics', {
      'src/model.ts': `
        export class Page<T> { items!: T[] }
        export class User { name = 'Ada'; hash = 'secret' }
        export class UserDto { name!: string }
        type Plan = { paid: true; seats: number } | { paid: false };
        export class Feed { page: Page<User> = Object.assign(new Page<User>(), { items: [new User()] }); plan: Plan = { paid: false }; limits: Record<'a' | 'b', number> = { a: 1, b: 2 } }
        export class FeedDto { page!: Page<UserDto>; plan: Plan = { paid: true, seats: 5 }; limits!: Record<string, string> }`,
      'src/main.ts': `
        import './jmapper.types.js';
        import { createMapper } from 'nestjs-jmapper/core';
        import { Feed, FeedDto } from './model.js';
        console.log(JSON.stringify(createMapper({ strict: true, profiles: [(api) => api.mapping(Feed, FeedDto)] }).mapInto(new Feed(), new FeedDto())));`,
    });
    expect(resultOf(app)).toEqual({
      page: { items: [{ name: 'Ada' }] },
      plan: { paid: false },
      limits: { a: '1', b: '2' },
    });
  });

  it('loads entities whose import circle works from one side only', () => {
    const app = project('circle', {
      'src/a-user.ts': `
        import { JMapType } from 'nestjs-jmapper/core';
        import { Order } from './b-order.js';
        export class User { name!: string; @JMapType(() => [Order]) orders!: Order[] }`,
      'src/b-order.ts': `
        import { JMap } from 'nestjs-jmapper/core';
        import { User } from './a-user.js';
        export class Order { id!: number; @JMap() user!: User }`,
      'src/main.ts': `
        import './jmapper.types.js';
        import { createMapper } from 'nestjs-jmapper/core';
        import { User } from './a-user.js';
        console.log(JSON.stringify(createMapper({ profiles: [(api) => api.mapping(Object, User)] }).map({ name: 7 }, User)));`,
    });
    expect(resultOf(app)).toEqual({ name: '7' });
  });

  it('may have its classes in the module that imports the file', () => {
    const app = project('own-module', {
      'src/app.ts': `
        import './jmapper.types.js';
        import { createMapper } from 'nestjs-jmapper/core';
        export class Dto { id!: number }
        export const dto = createMapper({ profiles: [(api) => api.mapping(Object, Dto)] }).map({ id: '7' }, Dto);`,
      'src/main.ts': "import { dto } from './app.js';\nconsole.log(JSON.stringify(dto));",
    });
    expect(resultOf(app)).toEqual({ id: 7 });
  });

  it("is found from a Nest monorepo's root, with a library's alias and a package's classes", () => {
    const app = project(
      'monorepo',
      {
        'nest-cli.json': JSON.stringify({
          monorepo: true,
          compilerOptions: { tsConfigPath: 'apps/api/tsconfig.app.json' },
        }),
        'apps/api/tsconfig.app.json': JSON.stringify({
          extends: '../../tsconfig.json',
          include: ['src'],
        }),
        'node_modules/contracts/package.json': JSON.stringify({
          name: 'contracts',
          main: 'index.js',
        }),
        'node_modules/contracts/index.d.ts':
          'export class Money { cents: number }\nexport class Ghost { use(): void }',
        'node_modules/contracts/index.js': 'exports.Money = class Money {};',
        'libs/common/src/index.ts':
          "import { Ghost, Money } from 'contracts';\nexport class Item { price!: Money; ghost?: Ghost }",
        'apps/api/src/items.ts': `
          import { createMapper } from 'nestjs-jmapper/core';
          import { Item } from '@app/common';
          export const later = () => createMapper().map({}, Item);`,
        'apps/api/src/items.spec.ts':
          "import { JMap } from 'nestjs-jmapper/core';\nexport class Fake { @JMap() a = 1 }",
        'src/main.ts': `
          import '../apps/api/src/jmapper.types.js';
          import { createMapper } from 'nestjs-jmapper/core';
          import { Item } from '../libs/common/src/index.js';
          const mapper = createMapper({ profiles: [(api) => api.mapping(Object, Item)] });
          console.log(JSON.stringify([mapper.map({ price: { cents: '5', more: 1 } }, Item), mapper.explain(Object, Item).fields[1]!.type]));`,
      },
      { paths: { '@app/common': ['./libs/common/src/index.ts'] } },
    );
    app.write(
      'tsconfig.json',
      app.read('tsconfig.json').replace('["out"]', '["out","node_modules"]'),
    );
    expect(resultOf(app)).toEqual([{ price: { cents: 5 } }, 'a value object']);
    expect(app.read('apps/api/src/jmapper.types.ts')).not.toContain('Fake');
  });
});
