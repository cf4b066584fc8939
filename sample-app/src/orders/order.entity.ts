import {
  Column,
  CreateDateColumn,
  Entity,
  JoinColumn,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm';
import { Product } from '../products/product.entity.js';
import { User } from '../users/user.entity.js';
import { Payment } from './payment.entity.js';

export enum OrderState {
  Placed,
  InReview,
  Shipped,
}

@Entity()
export class Order {
  @PrimaryGeneratedColumn() id!: number;
  @CreateDateColumn() placedAt!: Date;
  @Column({ type: 'simple-enum', enum: OrderState }) state: OrderState = OrderState.Placed;
  @OneToOne(() => Payment, { cascade: true }) @JoinColumn() payment!: Relation<Payment> | null;
  @ManyToOne(() => User, (user) => user.orders) customer!: Relation<User>;
  @OneToMany(() => OrderLine, (line) => line.order, { cascade: true }) lines!: OrderLine[];
}

@Entity()
export class OrderLine {
  @PrimaryGeneratedColumn() id!: number;
  @Column() quantity!: number;
  @Column('decimal', { precision: 10, scale: 2 }) unitPrice!: number;
  @ManyToOne(() => Product) product!: Relation<Product>;
  @ManyToOne(() => Order, (order) => order.lines, {
    onDelete: 'CASCADE',
    orphanedRowAction: 'delete',
  })
  order!: Relation<Order>;
}
