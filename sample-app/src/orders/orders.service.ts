import { BadRequestException, Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { type Changes, MapperService } from 'nestjs-jmapper';
import { findAs, projection } from 'nestjs-jmapper/typeorm';
import { Repository } from 'typeorm';
import { ProductsService } from '../products/products.service.js';
import { UsersService } from '../users/users.service.js';
import type { Viewer } from '../viewer.js';
import { OrderDto } from './order.dto.js';
import { Order } from './order.entity.js';

@Injectable()
export class OrdersService {
  constructor(
    @InjectRepository(Order) private readonly orders: Repository<Order>,
    private readonly users: UsersService,
    private readonly products: ProductsService,
    private readonly mapper: MapperService,
  ) {}

  findAll(viewer: Viewer): Promise<OrderDto[]> {
    return findAs(this.mapper, this.orders, OrderDto, { order: { id: 'ASC' }, context: viewer });
  }

  findOne(id: number): Promise<Order> {
    return this.orders.findOneOrFail({
      where: { id },
      ...projection(this.mapper, Order, OrderDto),
    });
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

  async update(id: number, changes: Changes<Order>): Promise<Order> {
    const order = await this.orders.findOneOrFail({ where: { id }, relations: { lines: true } });
    await changes.applyTo(order);
    if (order.lines.some((line) => line.id === undefined))
      throw new BadRequestException(['lines: each id must be that of a line of this order']);
    await this.orders.save(order);
    return this.findOne(id);
  }

  async remove(id: number): Promise<void> {
    await this.orders.remove(await this.orders.findOneByOrFail({ id }));
  }
}
