import { Controller, Delete, Get, Patch, Post } from '@nestjs/common';
import {
  type Changes,
  MapBody,
  MapChanges,
  MapParams,
  MapResponse,
  SkipMapResponse,
} from 'nestjs-jmapper';
import { IdParams } from '../id-params.js';
import { CurrentViewer, type Viewer } from '../viewer.js';
import { CreateOrderDto, OrderDto, UpdateOrderDto } from './order.dto.js';
import { Order } from './order.entity.js';
import { OrdersService } from './orders.service.js';

@Controller('orders')
@MapResponse(OrderDto, { from: Order })
export class OrdersController {
  constructor(private readonly orders: OrdersService) {}

  @Get()
  @MapResponse([OrderDto])
  findAll(@CurrentViewer() viewer: Viewer): Promise<OrderDto[]> {
    return this.orders.findAll(viewer);
  }

  @Get(':id')
  findOne(@MapParams(IdParams) { id }: IdParams): Promise<Order> {
    return this.orders.findOne(id);
  }

  @Post()
  place(@MapBody(CreateOrderDto, Order) order: Order): Promise<Order> {
    return this.orders.place(order);
  }

  @Patch(':id')
  update(
    @MapParams(IdParams) { id }: IdParams,
    @MapChanges(UpdateOrderDto, Order) changes: Changes<Order>,
  ): Promise<Order> {
    return this.orders.update(id, changes);
  }

  @Delete(':id')
  @SkipMapResponse()
  async remove(@MapParams(IdParams) { id }: IdParams): Promise<{ deleted: number }> {
    await this.orders.remove(id);
    return { deleted: id };
  }
}
