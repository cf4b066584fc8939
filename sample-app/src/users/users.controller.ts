import { Controller, Get, Param, ParseIntPipe, Patch, Post } from '@nestjs/common';
import { MapBody, MapResponse } from 'nestjs-jmapper';
import type { DeepPartial } from 'typeorm';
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
  findOne(@Param('id', ParseIntPipe) id: number): Promise<User> {
    return this.users.findOne(id);
  }

  @Post()
  create(@MapBody(CreateUserDto, User) user: User): Promise<User> {
    return this.users.create(user);
  }

  @Patch(':id')
  update(
    @Param('id', ParseIntPipe) id: number,
    @MapBody(UpdateUserDto, User, { partial: true }) changes: DeepPartial<User>,
  ): Promise<User> {
    return this.users.update(id, changes);
  }
}
