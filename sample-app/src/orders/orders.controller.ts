import { Controller, Get, Param, ParseIntPipe, Post } from '@nestjs/common';
import { MapBody, MapResponse } from 'nestjs-jmapper';
import { CreateOrderDto, OrderDto } from './order.dto.js';
import { Order } from './order.entity.js';
import { OrdersService } from './orders.service.js';

@Controller('orders')
@MapResponse(OrderDto, { from: Order })
export class OrdersController {
  constructor(private readonly orders: OrdersService) {}

  @Get()
  @MapResponse([OrderDto], { from: Order })
  findAll(): Promise<Order[]> {
    return this.orders.findAll();
  }

  @Get(':id')
  findOne(@Param('id', ParseIntPipe) id: number): Promise<Order> {
    return this.orders.findOne(id);
  }

  @Post()
  place(@MapBody(CreateOrderDto, Order) order: Order): Promise<Order> {
    return this.orders.place(order);
  }
}
