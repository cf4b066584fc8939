// What is mapped. Each workload has its classes, their field types, inputs and a hand-written mapping.

/** Classes and a hand-written copy for many fields, generated so that the code is as literal as a person's. */
export function generatedWorkload(name, fieldCount, dateCount = 0) {
  const kinds = [
    [Number, (n) => n],
    [String, (n) => `text ${n}`],
    [Boolean, (n) => n % 2 === 0],
    [Number, (n) => n + 0.5],
    [String, (n) => `more ${n}`],
  ];
  const names = Array.from({ length: fieldCount }, (_, index) => `field${index}`);
  const date = [Date, (n) => new Date(1.7e12 + n * 86_400_123)];
  const kindOf = (index) => (index < fieldCount - dateCount ? kinds[index % kinds.length] : date);
  const each = (write) => names.map(write).join('\n');
  const code = `
    class ${name} { ${each((field) => `${field};`)} secret; }
    class ${name}Dto { ${each((field) => `${field};`)} }
    const make = (n) => { const s = new ${name}(); ${each((field, i) => `s.${field} = values[${i}](n);`)} s.secret = 'x'; return s; };
    const byHand = (s) => { const d = new ${name}Dto(); ${each((field) => `d.${field} = s.${field};`)} return d; };
    const intoByHand = (s, d) => { ${each((field) => `if (s.${field} !== undefined) d.${field} = s.${field};`)} return d; };
    return { Source: ${name}, Dto: ${name}Dto, make, byHand, intoByHand };`;
  const workload = new Function('values', code)(names.map((_, index) => kindOf(index)[1]));
  const fields = Object.fromEntries(names.map((field, index) => [field, kindOf(index)[0]]));
  return { ...workload, pairs: [[workload.Source, workload.Dto, fields, fields]] };
}

function flat() {
  class User {
    id;
    email;
    firstName;
    lastName;
    age;
    balance;
    isActive;
    createdAt;
    passwordHash;
  }
  class UserDto {
    id;
    email;
    firstName;
    lastName;
    age;
    balance;
    isActive;
    createdAt;
  }
  const fields = {
    id: Number,
    email: String,
    firstName: String,
    lastName: String,
    age: Number,
    balance: Number,
    isActive: Boolean,
    createdAt: Date,
  };
  return {
    Source: User,
    Dto: UserDto,
    pairs: [[User, UserDto, fields, fields]],
    make: (n) =>
      Object.assign(new User(), {
        id: n,
        email: `user${n}@example.com`,
        firstName: `First${n}`,
        lastName: `Last${n}`,
        age: 20 + (n % 50),
        balance: n + 0.25,
        isActive: n % 2 === 0,
        createdAt: new Date(1.7e12 + n),
        passwordHash: 'x',
      }),
    byHand(user) {
      const dto = new UserDto();
      dto.id = user.id;
      dto.email = user.email;
      dto.firstName = user.firstName;
      dto.lastName = user.lastName;
      dto.age = user.age;
      dto.balance = user.balance;
      dto.isActive = user.isActive;
      dto.createdAt = user.createdAt;
      return dto;
    },
  };
}

function nested() {
  class Customer {
    id;
    name;
    passwordHash;
  }
  class Line {
    sku;
    quantity;
    price;
    cost;
  }
  class Order {
    id;
    note;
    customer;
    lines;
  }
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
    note;
    customer;
    lines;
  }
  const customer = { id: Number, name: String };
  const line = { sku: String, quantity: Number, price: Number };
  const order = { id: Number, note: String };
  const customerByHand = (source) => {
    const dto = new CustomerDto();
    dto.id = source.id;
    dto.name = source.name;
    return dto;
  };
  const lineByHand = (source) => {
    const dto = new LineDto();
    dto.sku = source.sku;
    dto.quantity = source.quantity;
    dto.price = source.price;
    return dto;
  };
  return {
    Source: Order,
    Dto: OrderDto,
    pairs: [
      [Customer, CustomerDto, customer, customer],
      [Line, LineDto, line, line],
      [
        Order,
        OrderDto,
        { ...order, customer: Customer, lines: [Line] },
        { ...order, customer: CustomerDto, lines: [LineDto] },
      ],
    ],
    make: (n) =>
      Object.assign(new Order(), {
        id: n,
        note: `Order ${n}`,
        customer: Object.assign(new Customer(), {
          id: n,
          name: `Customer ${n}`,
          passwordHash: 'x',
        }),
        lines: [1, 2, 3, 4, 5].map((i) =>
          Object.assign(new Line(), { sku: `S-${n}-${i}`, quantity: i, price: i + 0.5, cost: i }),
        ),
      }),
    byHand(source) {
      const dto = new OrderDto();
      dto.id = source.id;
      dto.note = source.note;
      dto.customer = customerByHand(source.customer);
      dto.lines = source.lines.map(lineByHand);
      return dto;
    },
  };
}

/** An order whose 5 lines have 8 fields each, three of them fractions. */
function wideChildren() {
  class Item {
    id;
    sku;
    name;
    quantity;
    price;
    discount;
    tax;
    isGift;
    cost;
  }
  class ItemDto {
    id;
    sku;
    name;
    quantity;
    price;
    discount;
    tax;
    isGift;
  }
  class Cart {
    id;
    total;
    items;
  }
  class CartDto {
    id;
    total;
    items;
  }
  const item = {
    id: Number,
    sku: String,
    name: String,
    quantity: Number,
    price: Number,
    discount: Number,
    tax: Number,
    isGift: Boolean,
  };
  const cart = { id: Number, total: Number };
  const itemByHand = (source) => {
    const dto = new ItemDto();
    dto.id = source.id;
    dto.sku = source.sku;
    dto.name = source.name;
    dto.quantity = source.quantity;
    dto.price = source.price;
    dto.discount = source.discount;
    dto.tax = source.tax;
    dto.isGift = source.isGift;
    return dto;
  };
  const makeItem = (n, i) =>
    Object.assign(new Item(), {
      id: 5 * n + i,
      sku: `S-${n}-${i}`,
      name: `Item ${i}`,
      quantity: i,
      price: n + 0.99,
      discount: i / 4,
      tax: 0.19,
      isGift: i === 1,
      cost: i,
    });
  return {
    Source: Cart,
    Dto: CartDto,
    pairs: [
      [Item, ItemDto, item, item],
      [Cart, CartDto, { ...cart, items: [Item] }, { ...cart, items: [ItemDto] }],
    ],
    make: (n) =>
      Object.assign(new Cart(), {
        id: n,
        total: 5 * n + 4.95,
        items: [1, 2, 3, 4, 5].map((i) => makeItem(n, i)),
      }),
    byHand(source) {
      const dto = new CartDto();
      dto.id = source.id;
      dto.total = source.total;
      dto.items = source.items.map(itemByHand);
      return dto;
    },
  };
}

function conversions() {
  class Row {
    id;
    price;
    createdAt;
    firstName;
    lastName;
    code;
  }
  class RowDto {
    id;
    price;
    createdAt;
    fullName;
    code;
  }
  const fullName = (row) => `${row.firstName} ${row.lastName}`;
  const upper = (text) => text.toUpperCase();
  return {
    Source: Row,
    Dto: RowDto,
    pairs: [
      [
        Row,
        RowDto,
        {
          id: Number,
          price: String,
          createdAt: Date,
          firstName: String,
          lastName: String,
          code: String,
        },
        { id: String, price: Number, createdAt: String, fullName: String, code: String },
      ],
    ],
    rules: (mapping) =>
      mapping.field('fullName', fullName).field('code', 'code', { convert: upper }),
    // The peers convert nothing by themselves, so each field gets the function that a user would write.
    functions: {
      id: (row) => String(row.id),
      price: (row) => Number(row.price),
      createdAt: (row) => row.createdAt.toISOString(),
      fullName,
      code: (row) => upper(row.code),
    },
    make: (n) =>
      Object.assign(new Row(), {
        id: n,
        price: `${n}.50`,
        createdAt: new Date(1.7e12 + n),
        firstName: `First${n}`,
        lastName: `Last${n}`,
        code: `code-${n}`,
      }),
    byHand(row) {
      const dto = new RowDto();
      dto.id = String(row.id);
      dto.price = Number(row.price);
      dto.createdAt = row.createdAt.toISOString();
      dto.fullName = `${row.firstName} ${row.lastName}`;
      dto.code = row.code.toUpperCase();
      return dto;
    },
  };
}

export const WORKLOADS = {
  flat,
  wide: () => generatedWorkload('Wide', 50),
  nested,
  'nested, wide children': wideChildren,
  conversions,
};
