import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { ProductsService } from '../products/products.service.js';
import { UsersService } from '../users/users.service.js';
import { Order } from './order.entity.js';

const RELATIONS = { customer: true, payment: true, lines: { product: true } };

@Injectable()
export class OrdersService {
  constructor(
    @InjectRepository(Order) private readonly orders: Repository<Order>,
    private readonly users: UsersService,
    private readonly products: ProductsService,
  ) {}

  findAll(): Promise<Order[]> {
    return this.orders.find({ relations: RELATIONS, order: { id: 'ASC' } });
  }

  findOne(id: number): Promise<Order> {
    return this.orders.findOneOrFail({ where: { id }, relations: RELATIONS });
  }

  /** Prices come from the catalogue: the request DTO has no field for one. */
  async place(order: Order): Promise<Order> {
    order.customer = await this.users.findOne(order.customer.id);
    for (const line of order.lines) {
      line.product = await this.products.findOne(line.product.id);
      line.unitPrice = line.product.price;
    }
    const { id } = await this.orders.save(order);
    return this.findOne(id);
  }
}
