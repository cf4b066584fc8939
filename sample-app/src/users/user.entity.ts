import { Column, CreateDateColumn, Entity, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { Order } from '../orders/order.entity.js';

export class Address {
  @Column() street!: string;
  @Column() city!: string;
}

@Entity()
export class User {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ unique: true }) email!: string;
  @Column() firstName!: string;
  @Column() lastName!: string;
  @Column() passwordHash!: string;
  @Column({ default: false }) isAdmin!: boolean;
  @Column(() => Address) address!: Address;
  @CreateDateColumn() createdAt!: Date;
  @OneToMany(() => Order, (order) => order.customer) orders!: Order[];
}
