// Vitest's own compiler hides circular imports, so this builds and starts the app as `npm start` does.
import { type ChildProcess, spawn } from 'node:child_process';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { clientFor } from './support/app.js';
import { ROOT, runNode } from './support/commands.js';

describe('the built sample app', () => {
  let server: ChildProcess;
  let call: ReturnType<typeof clientFor>;

  beforeAll(async () => {
    expect(runNode(['node_modules/@nestjs/cli/bin/nest.js', 'build'])).toMatchObject({ status: 0 });
    server = spawn(process.execPath, ['sample-app/dist/main.js'], {
      cwd: ROOT,
      env: { ...process.env, PORT: '0' },
    });
    const port = await new Promise((resolve, reject) => {
      let output = '';
      const read = (chunk: Buffer) => {
        const match = /:(\d+)\/docs/.exec((output += chunk));
        if (match) resolve(match[1]);
      };
      server.stdout?.on('data', read);
      server.stderr?.on('data', read);
      server.on('exit', () => reject(new Error(output)));
    });
    call = clientFor(`http://127.0.0.1:${port}`);
  });
  afterAll(() => void server?.kill());

  it("lists the seeded users, flattened, with no password hash and only the viewer's email", async () => {
    const { body } = await call('GET', '/users', undefined, { 'x-user-id': '1' });
    expect(body[1]).not.toHaveProperty('email');
    expect(body[0]).toEqual({
      id: 1,
      email: 'first@example.com',
      fullName: 'First Customer',
      city: 'London',
      createdAt: expect.any(String),
    });
  });

  it('creates a user, and patches one field of the address', async () => {
    const user = {
      email: 'new@example.com',
      firstName: 'New',
      lastName: 'Customer',
      password: 'long enough',
      address: { street: 'S', city: 'Oslo' },
    };
    const created = await call('POST', '/users', { ...user, id: 1 });
    expect(created).toMatchObject({ status: 201, body: { id: 3, city: 'Oslo' } });
    expect(created.text).not.toMatch(/password/i);
    expect(
      (await call('PATCH', '/users/3', { lastName: 'Name', address: { street: 'T' } })).body,
    ).toMatchObject({ fullName: 'New Name', city: 'Oslo' });
    expect((await call('POST', '/users', { ...user, password: 'short' })).status).toBe(400);
    expect((await call('PATCH', '/users/3', { email: null })).status).toBe(400);
    expect((await call('POST', '/users', user)).status).toBe(409);
    expect((await call('GET', '/users/99')).status).toBe(404);
  });

  it('filters and pages products, without their cost', async () => {
    expect((await call('GET', '/products?maxPrice=20&size=1&page=2')).body).toEqual({
      items: [{ id: 3, sku: 'NOT-1', name: 'Notebook', category: 'paper', price: 4 }],
      total: 2,
      page: 2,
    });
    expect((await call('GET', '/products?maxPrice=cheap')).body.message).toEqual([
      expect.stringMatching(/^maxPrice/),
    ]);
    expect((await call('GET', '/products?ids=1,3')).body.items.map((it) => it.id)).toEqual([1, 3]);
  });

  it('maps the product feed by an XML file that the build copied', async () => {
    expect((await call('GET', '/products/feed')).body[0]).toEqual({
      code: 'KEY-1',
      title: 'Keyboard',
      price: '49.90 EUR',
    });
  });

  it("places an order at the catalogue's prices", async () => {
    const { body } = await call('POST', '/orders', {
      customerId: 2,
      lines: [{ productId: 2, quantity: 3, unitPrice: 0 }],
    });
    expect(body).toMatchObject({
      customer: { id: 2 },
      lines: [{ productName: 'Mouse', quantity: 3, unitPrice: 19.5 }],
      total: 58.5,
    });
    expect((await call('GET', `/orders/${body.id}`)).body).toEqual(body);
    expect((await call('GET', '/orders')).body[1]).toEqual(body);
  });

  it('changes the lines of an order by their ids, and deletes it', async () => {
    const lines = [1, 2, 3].map((productId) => ({ productId, quantity: 1 }));
    const { body: order } = await call('POST', '/orders', { customerId: 1, lines });
    const [first, , third] = order.lines;
    const path = `/orders/${order.id}`;
    expect((await call('PATCH', path, { lines: [{ id: 1, quantity: 9 }] })).status).toBe(400);
    expect(
      (await call('PATCH', path, { lines: [{ id: first.id, quantity: 2 }, { id: third.id }] })).body
        .lines,
    ).toEqual([{ ...first, quantity: 2 }, third]);
    expect((await call('DELETE', path)).body).toEqual({ deleted: order.id });
    expect([(await call('GET', path)).status, (await call('GET', '/orders/first')).status]).toEqual(
      [404, 400],
    );
  });

  it('maps an enum, and each payment to its own type', async () => {
    const order = (payment: object) =>
      call('POST', '/orders', { customerId: 1, lines: [{ productId: 1, quantity: 1 }], payment });
    const seeded = (await call('GET', '/orders/1')).body;
    expect([seeded.status, seeded.payment]).toEqual([
      'placed',
      { id: 1, kind: 'card', last4: '4242' },
    ]);
    expect((await order({ kind: 'bank', iban: 'NO9386011117947', id: 1 })).body.payment).toEqual({
      id: 2,
      kind: 'bank',
      iban: 'NO9386011117947',
    });
    expect([
      (await order({ kind: 'cash' })).status,
      (await order({ kind: 'card', last4: 'x' })).status,
    ]).toEqual([400, 400]);
  });

  it('serves Swagger UI, which shows no entity', async () => {
    expect((await call('GET', '/docs')).text).toContain('swagger-ui');
    const { text } = await call('GET', '/docs-json');
    expect(text).toContain('fullName');
    expect(text).not.toContain('passwordHash');
  });
});
