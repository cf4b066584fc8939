import {
  Column,
  CreateDateColumn,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm';
import { Product } from '../products/product.entity.js';
import { User } from '../users/user.entity.js';

@Entity()
export class Order {
  @PrimaryGeneratedColumn() id!: number;
  @CreateDateColumn() placedAt!: Date;
  @ManyToOne(() => User, (user) => user.orders) customer!: Relation<User>;
  @OneToMany(() => OrderLine, (line) => line.order, { cascade: true }) lines!: OrderLine[];
}

@Entity()
export class OrderLine {
  @PrimaryGeneratedColumn() id!: number;
  @Column() quantity!: number;
  @Column('decimal', { precision: 10, scale: 2 }) unitPrice!: number;
  @ManyToOne(() => Product) product!: Relation<Product>;
  @ManyToOne(() => Order, (order) => order.lines) order!: Relation<Order>;
}
