import { Injectable, type OnModuleInit } from '@nestjs/common';
import { MapperService } from 'nestjs-jmapper';
import { CreateOrderDto } from './orders/order.dto.js';
import { Order } from './orders/order.entity.js';
import { OrdersService } from './orders/orders.service.js';
import { CreateProductDto } from './products/product.dto.js';
import { Product } from './products/product.entity.js';
import { ProductsService } from './products/products.service.js';
import { CreateUserDto } from './users/user.dto.js';
import { User } from './users/user.entity.js';
import { UsersService } from './users/users.service.js';

const USERS: CreateUserDto[] = [
  {
    email: 'first@example.com',
    firstName: 'First',
    lastName: 'Customer',
    password: 'sample password 1',
    address: { street: '1 Sample Street', city: 'London' },
  },
  {
    email: 'second@example.com',
    firstName: 'Second',
    lastName: 'Customer',
    password: 'sample password 2',
    address: { street: '2 Sample Street', city: 'Lisbon' },
  },
];

const PRODUCTS: CreateProductDto[] = [
  { sku: 'KEY-1', name: 'Keyboard', category: 'hardware', price: 49.9, cost: 21 },
  { sku: 'MOU-1', name: 'Mouse', category: 'hardware', price: 19.5, cost: 7.25 },
  { sku: 'NOT-1', name: 'Notebook', category: 'paper', price: 4, cost: 1.1 },
];

const PAYMENT = { kind: 'card', last4: '4242', token: 'sample token' };

const ORDER: CreateOrderDto = {
  customerId: 1,
  payment: PAYMENT,
  lines: [
    { productId: 1, quantity: 1 },
    { productId: 3, quantity: 2 },
  ],
};

/** Fills the in-memory database, with the same mappings that the routes use. */
@Injectable()
export class Seeder implements OnModuleInit {
  constructor(
    private readonly mapper: MapperService,
    private readonly users: UsersService,
    private readonly products: ProductsService,
    private readonly orders: OrdersService,
  ) {}

  async onModuleInit(): Promise<void> {
    const users = await this.mapper.mapArrayAsync(USERS, User, { from: CreateUserDto });
    for (const user of users) await this.users.create(user);
    await this.products.create(this.mapper.mapArray(PRODUCTS, Product, { from: CreateProductDto }));
    await this.orders.place(this.mapper.map(ORDER, Order, { from: CreateOrderDto }));
  }
}
