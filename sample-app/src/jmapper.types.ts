// Written by `npx jmapper types`. Do not edit it: run that again when your types change.
/* eslint-disable */
/* eslint max-lines: [1, 1] -- so that the line above has a use */
// prettier-ignore
import { recordClass, type UpToDate } from 'nestjs-jmapper/generated';
import { IdParams } from './id-params.js';
import { CreateOrderDto } from './orders/order.dto.js';
import { CreateOrderLineDto } from './orders/order.dto.js';
import { OrderDto } from './orders/order.dto.js';
import { OrderLineDto } from './orders/order.dto.js';
import { OrderStatus } from './orders/order.dto.js';
import { UpdateOrderDto } from './orders/order.dto.js';
import { UpdateOrderLineDto } from './orders/order.dto.js';
import { Order } from './orders/order.entity.js';
import { OrderLine } from './orders/order.entity.js';
import { OrderState } from './orders/order.entity.js';
import { BankPaymentDto } from './orders/payment.dto.js';
import { CardPaymentDto } from './orders/payment.dto.js';
import { CreateBankPaymentDto } from './orders/payment.dto.js';
import { CreateCardPaymentDto } from './orders/payment.dto.js';
import { CreatePaymentDto } from './orders/payment.dto.js';
import { PaymentDto } from './orders/payment.dto.js';
import { BankPayment } from './orders/payment.entity.js';
import { CardPayment } from './orders/payment.entity.js';
import { Payment } from './orders/payment.entity.js';
import { ProductFilter } from './products/product-filter.js';
import { CreateProductDto } from './products/product.dto.js';
import { ProductDto } from './products/product.dto.js';
import { ProductFeedItem } from './products/product.dto.js';
import { ProductQueryDto } from './products/product.dto.js';
import { Product } from './products/product.entity.js';
import { AddressDto } from './users/user.dto.js';
import { CreateUserDto } from './users/user.dto.js';
import { UpdateAddressDto } from './users/user.dto.js';
import { UpdateUserDto } from './users/user.dto.js';
import { UserDto } from './users/user.dto.js';
import { Address } from './users/user.entity.js';
import { User } from './users/user.entity.js';

// prettier-ignore
{
  recordClass(() => IdParams, () => ({
    id: Number,
  })) satisfies UpToDate;

  recordClass(() => CreateOrderDto, () => ({
    customerId: Number,
    lines: [CreateOrderLineDto],
    payment: CreatePaymentDto,
  })) satisfies UpToDate;

  recordClass(() => CreateOrderLineDto, () => ({
    productId: Number,
    quantity: Number,
  })) satisfies UpToDate;

  recordClass(() => OrderDto, () => ({
    id: Number,
    placedAt: Date,
    status: OrderStatus,
    payment: PaymentDto,
    customer: UserDto,
    lines: [OrderLineDto],
    total: Number,
  })) satisfies UpToDate;

  recordClass(() => OrderLineDto, () => ({
    id: Number,
    productName: String,
    quantity: Number,
    unitPrice: Number,
  })) satisfies UpToDate;

  recordClass(() => UpdateOrderDto, () => ({
    lines: [UpdateOrderLineDto],
  })) satisfies UpToDate;

  recordClass(() => UpdateOrderLineDto, () => ({
    id: Number,
    quantity: Number,
  })) satisfies UpToDate;

  recordClass(() => Order, () => ({
    id: Number,
    placedAt: Date,
    state: OrderState,
    payment: Payment,
    customer: User,
    lines: [OrderLine],
  })) satisfies UpToDate;

  recordClass(() => OrderLine, () => ({
    id: Number,
    quantity: Number,
    unitPrice: Number,
    product: Product,
    order: Order,
  })) satisfies UpToDate;

  recordClass(() => BankPaymentDto, () => ({
    id: Number,
    kind: String,
    iban: String,
  })) satisfies UpToDate;

  recordClass(() => CardPaymentDto, () => ({
    id: Number,
    kind: String,
    last4: String,
  })) satisfies UpToDate;

  recordClass(() => CreateBankPaymentDto, () => ({
    kind: String,
    iban: String,
  })) satisfies UpToDate;

  recordClass(() => CreateCardPaymentDto, () => ({
    kind: String,
    last4: String,
    token: String,
  })) satisfies UpToDate;

  recordClass(() => CreatePaymentDto, () => ({
    kind: String,
  })) satisfies UpToDate;

  recordClass(() => PaymentDto, () => ({
    id: Number,
  })) satisfies UpToDate;

  recordClass(() => BankPayment, () => ({
    id: Number,
    iban: String,
  })) satisfies UpToDate;

  recordClass(() => CardPayment, () => ({
    id: Number,
    last4: String,
    token: String,
  })) satisfies UpToDate;

  recordClass(() => Payment, () => ({
    id: Number,
  })) satisfies UpToDate;

  recordClass(() => ProductFilter, () => ({
    category: String,
    ids: [Number],
    maxPrice: Number,
    page: Number,
    pageSize: Number,
  })) satisfies UpToDate;

  recordClass(() => CreateProductDto, () => ({
    sku: String,
    name: String,
    category: String,
    price: Number,
    cost: Number,
  })) satisfies UpToDate;

  recordClass(() => ProductDto, () => ({
    id: Number,
    sku: String,
    name: String,
    category: String,
    price: Number,
  })) satisfies UpToDate;

  recordClass(() => ProductFeedItem, () => ({
    code: String,
    title: String,
    price: String,
  })) satisfies UpToDate;

  recordClass(() => ProductQueryDto, () => ({
    category: String,
    ids: [Number],
    maxPrice: Number,
    page: Number,
    size: Number,
  })) satisfies UpToDate;

  recordClass(() => Product, () => ({
    id: Number,
    sku: String,
    name: String,
    category: String,
    price: Number,
    cost: Number,
  })) satisfies UpToDate;

  recordClass(() => AddressDto, () => ({
    street: String,
    city: String,
  })) satisfies UpToDate;

  recordClass(() => CreateUserDto, () => ({
    email: String,
    firstName: String,
    lastName: String,
    password: String,
    address: AddressDto,
  })) satisfies UpToDate;

  recordClass(() => UpdateAddressDto, () => ({
    street: String,
    city: String,
  })) satisfies UpToDate;

  recordClass(() => UpdateUserDto, () => ({
    email: String,
    firstName: String,
    lastName: String,
    password: String,
    address: UpdateAddressDto,
  })) satisfies UpToDate;

  recordClass(() => UserDto, () => ({
    id: Number,
    email: String,
    fullName: String,
    city: String,
    createdAt: Date,
  })) satisfies UpToDate;

  recordClass(() => Address, () => ({
    street: String,
    city: String,
  })) satisfies UpToDate;

  recordClass(() => User, () => ({
    id: Number,
    email: String,
    firstName: String,
    lastName: String,
    passwordHash: String,
    isAdmin: Boolean,
    address: Address,
    createdAt: Date,
    orders: [Order],
  })) satisfies UpToDate;
}
