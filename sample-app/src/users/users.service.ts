import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { type DeepPartial, Repository } from 'typeorm';
import { User } from './user.entity.js';

@Injectable()
export class UsersService {
  constructor(@InjectRepository(User) private readonly users: Repository<User>) {}

  findAll(): Promise<User[]> {
    return this.users.find({ order: { id: 'ASC' } });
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
