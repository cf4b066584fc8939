import { Module, ValidationPipe } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { JMapperModule } from 'nestjs-jmapper';
import { DatabaseErrorFilter } from './database-error.filter.js';
import './jmapper.types.js';
import { OrdersModule } from './orders/orders.module.js';
import { ProductsModule } from './products/products.module.js';
import { Seeder } from './seeder.js';
import { UsersModule } from './users/users.module.js';
import { viewerOf } from './viewer.js';

@Module({
  imports: [
    TypeOrmModule.forRoot({ type: 'sqljs', autoLoadEntities: true, synchronize: true }),
    JMapperModule.forRoot({ strict: true, context: viewerOf }),
    UsersModule,
    ProductsModule,
    OrdersModule,
  ],
  providers: [
    { provide: APP_PIPE, useValue: new ValidationPipe() },
    { provide: APP_FILTER, useClass: DatabaseErrorFilter },
    Seeder,
  ],
})
export class AppModule {}
