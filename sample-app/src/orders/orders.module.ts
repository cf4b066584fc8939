import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ProductsModule } from '../products/products.module.js';
import { UsersModule } from '../users/users.module.js';
import { Order, OrderLine } from './order.entity.js';
import { OrderProfile } from './order.profile.js';
import { OrdersController } from './orders.controller.js';
import { OrdersService } from './orders.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([Order, OrderLine]), UsersModule, ProductsModule],
  controllers: [OrdersController],
  providers: [OrdersService, OrderProfile],
  exports: [OrdersService],
})
export class OrdersModule {}
