import { Controller, Delete, Get, HttpCode, Post } from '@nestjs/common';
import { ApiOkResponse, ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import { JMapperModule, MapBody, MapQuery, MapResponse } from 'nestjs-jmapper';
import { beforeAll, describe, expect, it } from 'vitest';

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
