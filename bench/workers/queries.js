// A page of 100 orders, each with its customer and 5 lines, out of 1,000 in PostgreSQL.
import 'reflect-metadata';
import { createMapper } from 'nestjs-jmapper/core';
import { findAs, projection } from 'nestjs-jmapper/typeorm';
import { Column, DataSource, Entity, Index, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
import { answer } from '../measure.js';

const RUNS = 10;
const [url, contender] = process.argv.slice(2);

class Customer {}
class Order {}
class Line {}
class CustomerDto {
  id;
  name;
}
class LineDto {
  sku;
  quantity;
  price;
}
class OrderDto {
  id;
  status;
  placedAt;
  customer;
  lines;
}

function entity(type, columns, relations = {}) {
  PrimaryColumn('int')(type.prototype, 'id');
  for (const [name, column] of Object.entries(columns)) Column(column)(type.prototype, name);
  for (const [name, decorators] of Object.entries(relations))
    for (const decorate of decorators) decorate(type.prototype, name);
  Entity()(type);
}
entity(Customer, { name: 'text', email: 'text', passwordHash: 'text', createdAt: 'timestamptz' });
entity(
  Order,
  { status: 'text', note: 'text', placedAt: 'timestamptz', updatedAt: 'timestamptz' },
  {
    customer: [ManyToOne(() => Customer)],
    lines: [OneToMany(() => Line, 'order')],
  },
);
entity(
  Line,
  { sku: 'text', quantity: 'int', price: 'numeric', cost: 'numeric' },
  { order: [ManyToOne(() => Order, 'lines'), Index()] },
);

const database = await new DataSource({
  type: 'postgres',
  url,
  entities: [Customer, Order, Line],
  synchronize: true,
}).initialize();
const orders = database.getRepository(Order);
if ((await orders.count()) === 0)
  await database.query(`
    INSERT INTO customer (id, name, email, "passwordHash", "createdAt")
      SELECT n, 'Customer ' || n, n || '@example.com', md5(n::text), now() FROM generate_series(0, 199) n;
    INSERT INTO "order" (id, status, note, "placedAt", "updatedAt", "customerId")
      SELECT n, 'paid', 'Leave it at door ' || n, now() - n * interval '1 hour', now(), n % 200 FROM generate_series(0, 999) n;
    INSERT INTO line (id, sku, quantity, price, cost, "orderId")
      SELECT n, 'S-' || n, n % 7, n % 90 + 0.5, n % 50, n / 5 FROM generate_series(0, 4999) n;
    ANALYZE`);

const mapper = createMapper({
  strict: true,
  profiles: [
    (api) =>
      api
        .types(CustomerDto, { id: Number, name: String })
        .types(LineDto, { sku: String, quantity: Number, price: Number })
        .types(OrderDto, {
          id: Number,
          status: String,
          placedAt: Date,
          customer: CustomerDto,
          lines: [LineDto],
        })
        .mapping(Order, OrderDto),
  ],
});
function lineByHand(line) {
  const dto = new LineDto();
  dto.sku = line.sku;
  dto.quantity = line.quantity;
  dto.price = Number(line.price);
  return dto;
}
function byHand(order) {
  const dto = new OrderDto();
  dto.id = order.id;
  dto.status = order.status;
  dto.placedAt = order.placedAt;
  dto.customer = new CustomerDto();
  dto.customer.id = order.customer.id;
  dto.customer.name = order.customer.name;
  dto.lines = order.lines.map(lineByHand);
  return dto;
}

const page = { order: { id: 'DESC' }, skip: 100, take: 100 };
const list = {
  'hand-written': async () =>
    (await orders.find({ ...page, relations: { customer: true, lines: true } })).map(byHand),
  projection: async () =>
    mapper.mapArray(
      await orders.find({ ...page, ...projection(mapper, Order, OrderDto) }),
      OrderDto,
    ),
  ours: () => findAs(mapper, orders, OrderDto, page),
}[contender];

/** `find` leaves the order of the lines to the database. */
async function outputs() {
  const dtos = await list();
  for (const { lines } of dtos) lines.sort((a, b) => a.sku.localeCompare(b.sku));
  return dtos;
}
async function sample() {
  const start = performance.now();
  for (let run = 0; run < RUNS; run++) await list();
  return (performance.now() - start) / RUNS;
}
await answer({ outputs, sample, warmUps: 30 });
