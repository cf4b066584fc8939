import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { MapperService } from 'nestjs-jmapper';
import { projection } from 'nestjs-jmapper/typeorm';
import { type DeepPartial, Repository } from 'typeorm';
import { UserDto } from './user.dto.js';
import { User } from './user.entity.js';

@Injectable()
export class UsersService {
  constructor(
    @InjectRepository(User) private readonly users: Repository<User>,
    private readonly mapper: MapperService,
  ) {}

  /** Loads only the columns that UserDto shows, so the password hash stays in the database. */
  findAll(): Promise<User[]> {
    return this.users.find({ ...projection(this.mapper, User, UserDto), order: { id: 'ASC' } });
  }

  findOne(id: number): Promise<User> {
    return this.users.findOneByOrFail({ id });
  }

  create(user: User): Promise<User> {
    return this.users.save(user);
  }

  async update(id: number, changes: DeepPartial<User>): Promise<User> {
    return this.users.save(this.users.merge(await this.findOne(id), changes));
  }
}
