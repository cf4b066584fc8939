// Input behind a ValidationPipe: an order of 20 lines as a body, or a filter as a query.
import 'reflect-metadata';
import { Body, Get, Post, Query, ValidationPipe } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsArray, IsInt, IsNumber, IsString, ValidateNested } from 'class-validator';
import { MapBody, MapQuery } from 'nestjs-jmapper';
import { answer } from '../measure.js';
import { cpuSampler, serve } from '../serve.js';

const [work, contender] = process.argv.slice(2);
const [adapter, part] = work.split(' ');

class LineInput {
  sku;
  quantity;
  price;
}
class OrderInput {
  note;
  customerId;
  lines;
}
class FilterInput {
  search;
  page;
  limit;
  tags;
}
class Line {
  sku;
  quantity;
  price;
}
class Order {
  note;
  customerId;
  lines;
}
class Filter {
  search;
  page;
  limit;
  tags;
}

/** As the compiler would decorate each field. */
function declare(type, fields) {
  for (const [name, [reflected, ...decorators]] of Object.entries(fields))
    Reflect.decorate(
      [...decorators, Reflect.metadata('design:type', reflected)],
      type.prototype,
      name,
    );
}
declare(LineInput, {
  sku: [String, IsString()],
  quantity: [Number, IsInt()],
  price: [Number, IsNumber()],
});
declare(OrderInput, {
  note: [String, IsString()],
  customerId: [Number, IsInt()],
  lines: [Array, IsArray(), ValidateNested({ each: true }), Type(() => LineInput)],
});
const digits = [Number, IsInt(), Type(() => Number)];
declare(FilterInput, {
  search: [String, IsString()],
  page: digits,
  limit: digits,
  tags: [Array, IsString({ each: true })],
});

function lineByHand(input) {
  const line = new Line();
  line.sku = input.sku;
  line.quantity = input.quantity;
  line.price = input.price;
  return line;
}
const lines = Array.from({ length: 20 }, (_, n) => ({
  sku: `S-${n}`,
  quantity: n,
  price: n + 0.5,
}));
const { Input, Target, method, theirs, ours, byHand, request } = {
  body: {
    Input: OrderInput,
    Target: Order,
    method: Post(),
    theirs: Body(),
    ours: MapBody,
    request: { body: JSON.stringify({ note: 'Leave at the door', customerId: 7, lines }) },
    byHand(input) {
      const order = new Order();
      order.note = input.note;
      order.customerId = input.customerId;
      order.lines = input.lines.map(lineByHand);
      return order;
    },
  },
  query: {
    Input: FilterInput,
    Target: Filter,
    method: Get(),
    theirs: Query(),
    ours: MapQuery,
    request: { path: '/?search=lamp&page=2&limit=20&tags=new&tags=sale' },
    byHand(input) {
      const filter = new Filter();
      filter.search = input.search;
      filter.page = input.page;
      filter.limit = input.limit;
      filter.tags = [...input.tags];
      return filter;
    },
  },
}[part];

let received;
const onParameter = (type, decorate) => [
  Reflect.metadata('design:paramtypes', [type]),
  (target, key) => decorate(target, key, 0),
  method,
];
const CONTENDERS = {
  'hand-written': () => ({
    handler: async (input) => void (received = byHand(input)),
    decorators: onParameter(Input, theirs),
  }),
  ours: () => ({
    handler: async (target) => void (received = target),
    decorators: onParameter(Target, ours(Input, Target)),
    profile: (api) =>
      api
        .types(Line, { sku: String, quantity: Number, price: Number })
        .types(Order, { note: String, customerId: Number, lines: [Line] })
        .types(Filter, { search: String, page: Number, limit: Number, tags: [String] })
        .mapping(Input, Target),
  }),
};
const pipes = [new ValidationPipe({ whitelist: true, transform: true })];
const url = await serve(adapter, { ...CONTENDERS[contender](), pipes });
const { path = '', body } = request;

async function outputs() {
  const init = body && { method: 'POST', body, headers: { 'content-type': 'application/json' } };
  if (!(await fetch(url + path, init)).ok) throw new Error('The request was refused');
  return received;
}
await answer({ outputs, sample: await cpuSampler(url + path, body), warmUps: 40 });
