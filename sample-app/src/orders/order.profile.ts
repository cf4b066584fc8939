import { type JMapperAPI, type MappingProfile, Profile } from 'nestjs-jmapper';
import {
  CreateOrderDto,
  CreateOrderLineDto,
  OrderDto,
  OrderStatus,
  UpdateOrderDto,
  UpdateOrderLineDto,
} from './order.dto.js';
import { Order, OrderLine, OrderState } from './order.entity.js';

@Profile()
export class OrderProfile implements MappingProfile {
  configure(api: JMapperAPI): void {
    api
      .mapping(Order, OrderDto)
      .field('status', 'state')
      .field('total', totalOf, { needs: ['lines.unitPrice', 'lines.quantity'] });
    // The other members match by name. Customers are not told of a review.
    api.enumMapping(OrderState, OrderStatus, { InReview: OrderStatus.Placed });

    api.mapping(CreateOrderDto, Order).require('source').field('customer.id', 'customerId');
    api.mapping(CreateOrderLineDto, OrderLine).require('source').field('product.id', 'productId');

    // A line is matched by its id, which is never written, so a client cannot take another order's line.
    api.mapping(UpdateOrderDto, Order).require('source').field('lines', 'lines', { key: 'id' });
    api.mapping(UpdateOrderLineDto, OrderLine).require('none').ignore('id');
  }
}

function totalOf({ lines }: Order): number {
  const cents = lines.map((line) => Math.round(line.unitPrice * 100) * line.quantity);
  return cents.reduce((sum, amount) => sum + amount, 0) / 100;
}
