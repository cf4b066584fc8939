export enum Role {
  Guest,
  Member,
  Admin,
}
export enum Rank {
  Admin,
  Member,
  Guest,
}

export interface Address {
  city: string;
  doorCode: string;
}

export class Stored {
  id!: bigint;
  createdAt!: Date;
}
export class User extends Stored {
  email!: string;
  name: string | null = null;
  age!: number;
  role!: Role;
  passwordHash!: string;
  address!: Address;
  friends!: Record<string, User>;
  pets!: (Cat | Dog)[];
}
export class Cat {
  lives = 9;
  chip = 'c';
}
export class Dog {
  tricks = 2;
  chip = 'd';
}
