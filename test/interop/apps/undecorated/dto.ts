import { OmitType, PartialType } from '@nestjs/mapped-types';
import type { Rank } from './model.js';

export class CreateUserDto {
  email!: string;
  age!: string;
  role!: 'Guest' | 'Member';
}
export class UpdateUserDto extends PartialType(OmitType(CreateUserDto, ['email'] as const)) {}

export class CatDto {
  lives!: number;
}
export class DogDto {
  tricks!: string;
}
export class FriendDto {
  email!: string;
}
export class UserDto {
  id!: string;
  createdAt!: string | null;
  name!: string | null;
  role!: Rank;
  address!: { city: string };
  friends!: Record<string, FriendDto>;
  pets!: (CatDto | DogDto)[];
}
