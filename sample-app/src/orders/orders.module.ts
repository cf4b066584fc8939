import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ProductsModule } from '../products/products.module.js';
import { UsersModule } from '../users/users.module.js';
import { Order, OrderLine } from './order.entity.js';
import { OrderProfile } from './order.profile.js';
import { OrdersController } from './orders.controller.js';
import { OrdersService } from './orders.service.js';
import { BankPayment, CardPayment, Payment } from './payment.entity.js';
import { PaymentProfile } from './payment.profile.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([Order, OrderLine, Payment, CardPayment, BankPayment]),
    UsersModule,
    ProductsModule,
  ],
  controllers: [OrdersController],
  providers: [OrdersService, OrderProfile, PaymentProfile],
  exports: [OrdersService],
})
export class OrdersModule {}
