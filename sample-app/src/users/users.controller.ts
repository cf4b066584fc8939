import { Controller, Get, Patch, Post } from '@nestjs/common';
import { MapBody, MapParams, MapResponse } from 'nestjs-jmapper';
import type { DeepPartial } from 'typeorm';
import { IdParams } from '../id-params.js';
import { CreateUserDto, UpdateUserDto, UserDto } from './user.dto.js';
import { User } from './user.entity.js';
import { UsersService } from './users.service.js';

@Controller('users')
@MapResponse(UserDto, { from: User })
export class UsersController {
  constructor(private readonly users: UsersService) {}

  @Get()
  @MapResponse([UserDto], { from: User })
  findAll(): Promise<User[]> {
    return this.users.findAll();
  }

  @Get(':id')
  findOne(@MapParams(IdParams) { id }: IdParams): Promise<User> {
    return this.users.findOne(id);
  }

  @Post()
  create(@MapBody(CreateUserDto, User) user: User): Promise<User> {
    return this.users.create(user);
  }

  @Patch(':id')
  update(
    @MapParams(IdParams) { id }: IdParams,
    @MapBody(UpdateUserDto, User, { partial: true }) changes: DeepPartial<User>,
  ): Promise<User> {
    return this.users.update(id, changes);
  }
}
