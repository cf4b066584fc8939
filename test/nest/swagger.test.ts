import { Controller, Delete, Get, HttpCode, Param, Post } from '@nestjs/common';
import { ApiOkResponse, ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import {
  JMapperModule,
  MapBody,
  MapParams,
  MapQuery,
  MapResponse,
  SkipMapResponse,
} from 'nestjs-jmapper';
import { beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';

class User {
  @ApiProperty() name: string;
  @ApiProperty() passwordHash: string;
}
class InputDto {
  @ApiProperty() name: string;
}
class OutputDto {
  @ApiProperty() name: string;
}

@Controller()
@MapResponse(OutputDto)
class UsersController {
  @Post('one') one(@MapBody(InputDto, User) user: User) {
    return user;
  }
  @HttpCode(202) @Post('many') @MapResponse([OutputDto]) many(
    @MapBody([InputDto], User) users: User[],
  ) {
    return users;
  }
  @Get('page') @MapResponse([OutputDto], { at: 'items' }) page(
    @MapQuery(InputDto, User) user: User,
  ) {
    return { items: [user] };
  }
  @ApiOkResponse({ description: 'Mine' }) @Get('described') @MapResponse(OutputDto) described() {
    return new User();
  }
  @Delete('one') @HttpCode(204) remove() {}
}

describe('Swagger', () => {
  let document: any;
  const reference = (name: string) => ({ $ref: `#/components/schemas/${name}` });
  const schemaOf = (part) => part.content['application/json'].schema;

  beforeAll(async () => {
    const profile = (api) => [
      api.mapping(InputDto, User).require('source'),
      api.mapping(User, OutputDto),
    ];
    const module = await Test.createTestingModule({
      imports: [JMapperModule.forRoot({ profiles: [profile] })],
      controllers: [UsersController],
    }).compile();
    document = SwaggerModule.createDocument(
      module.createNestApplication(),
      new DocumentBuilder().build(),
    );
  });

  it('shows the DTOs and never the entity', () => {
    const { requestBody, responses } = document.paths['/one'].post;
    expect([schemaOf(requestBody), schemaOf(responses[201])]).toEqual([
      reference('InputDto'),
      reference('OutputDto'),
    ]);
    expect(JSON.stringify(document)).not.toContain('passwordHash');
  });

  it("shows arrays, under the route's own status", () => {
    const { requestBody, responses } = document.paths['/many'].post;
    expect(schemaOf(requestBody)).toEqual({ type: 'array', items: reference('InputDto') });
    expect(Object.keys(responses)).toEqual(['202']);
    expect(schemaOf(responses[202])).toEqual({ type: 'array', items: reference('OutputDto') });
  });

  it('shows query parameters and a page', () => {
    const { parameters, responses } = document.paths['/page'].get;
    expect(parameters).toMatchObject([{ in: 'query', name: 'name' }]);
    expect(schemaOf(responses[200]).properties).toEqual({
      items: { type: 'array', items: reference('OutputDto') },
    });
  });

  it("keeps the user's description, and gives a 204 no body", () => {
    const response = document.paths['/described'].get.responses[200];
    expect([response.description, schemaOf(response)]).toEqual(['Mine', reference('OutputDto')]);
    expect(document.paths['/one'].delete.responses[204].content).toBeUndefined();
  });
});

describe('Swagger, beside what is written', () => {
  class ShortDto {
    @ApiProperty() name: string;
  }
  async function pathsOf(...controllers: any[]) {
    const profile = (api) => [api.mapping(User, OutputDto), api.mapping(User, ShortDto)];
    const { app, call } = await serve(controllers, { profile });
    return {
      call,
      paths: SwaggerModule.createDocument(app, new DocumentBuilder().build()).paths as any,
    };
  }
  const namesIn = (part: unknown) => JSON.stringify(part).match(/(?<=schemas\/)\w+/g);

  it('keeps an explicit response, and documents none for an exempt route', async () => {
    @Controller()
    @MapResponse(OutputDto)
    class Users {
      @Get('own') @ApiOkResponse({ type: [ShortDto] }) own() {}
      @Get('skip') @SkipMapResponse() skip() {}
    }
    const { paths } = await pathsOf(Users);
    expect([namesIn(paths['/own']), namesIn(paths['/skip'])]).toEqual([['ShortDto'], null]);
  });

  it('gives each controller that inherits a handler its own DTO, and keeps the parameters', async () => {
    class Base {
      @Post(':id') add(@Param('id') id: string, @MapBody(InputDto) input: InputDto) {
        return Object.assign(new User(), { name: input.name + id });
      }
    }
    @Controller('full')
    @MapResponse(OutputDto)
    class Full extends Base {}
    @Controller('short')
    @MapResponse(ShortDto)
    class Short extends Base {}
    @Controller('raw')
    class Raw extends Base {}
    const { paths, call } = await pathsOf(Full, Short, Raw);
    expect(['full', 'short', 'raw'].map((it) => namesIn(paths[`/${it}/{id}`]))).toEqual([
      ['InputDto', 'OutputDto'],
      ['InputDto', 'ShortDto'],
      ['InputDto'],
    ]);
    expect((await call('POST', '/short/7', { name: 'a' })).body).toEqual({ name: 'a7' });
  });

  it("shows an envelope and a path's parameters", async () => {
    @Controller()
    class Users {
      @Post(':name') add(
        @MapParams(ShortDto) path: ShortDto,
        @MapBody(InputDto, { at: 'user' }) input: InputDto,
      ) {
        return [path, input];
      }
    }
    const { parameters, requestBody } = (await pathsOf(Users)).paths['/{name}'].post;
    expect(parameters).toMatchObject([{ in: 'path', name: 'name' }]);
    expect(requestBody.content['application/json'].schema.properties).toEqual({
      user: { $ref: '#/components/schemas/InputDto' },
    });
  });
});
