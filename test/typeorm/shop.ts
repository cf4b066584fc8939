// A model with all that raw rows have to get right, and random rows and DTOs for it.
import fc from 'fast-check';
import { JMapType } from 'nestjs-jmapper';
import {
  Column,
  type DataSource,
  DefaultNamingStrategy,
  DeleteDateColumn,
  Entity,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryColumn,
  VirtualColumn,
} from 'typeorm';

export class SnakeNames extends DefaultNamingStrategy {
  columnName(property: string, custom: string | undefined, prefixes: string[]) {
    return [...prefixes, custom ?? property]
      .join('_')
      .replace(/[A-Z]/g, (it) => `_${it.toLowerCase()}`);
  }
}
const cents = {
  to: (it) => (it == null ? it : Math.round(it * 100)),
  from: (it) => (it === null ? -1 : it / 100),
};

class Point {
  @Column('int', { nullable: true }) floorNumber: number | null;
}
class Address {
  @Column('text', { nullable: true }) cityName: string | null;
  @Column(() => Point) point: Point;
}
@Entity()
export class Customer {
  @PrimaryColumn() id: string;
  @Column({ unique: true }) code: number;
  @Column({ select: false, default: 'secret' }) passwordHash: string;
  @Column(() => Address) home: Address;
  @DeleteDateColumn() deletedAt: Date | null;
  @OneToMany(() => Sale, (sale) => sale.customer) sales: any[];
}
@Entity()
export class Tag {
  @PrimaryColumn() id: number;
  @Column('simple-array') words: string[];
  @DeleteDateColumn() deletedAt: Date | null;
  @ManyToMany(() => Sale, (sale) => sale.tags) sales: any[];
}
@Entity()
export class Sale {
  @PrimaryColumn() id: number;
  @Column() isPaid: boolean;
  @Column('date') dueOn: string;
  @Column() placedAt: Date;
  @Column('int', { nullable: true, transformer: cents }) totalPrice: number;
  @Column('simple-json', { nullable: true }) notes: object | null;
  @VirtualColumn('int', { query: (alias) => `${alias}.id * 2` }) doubled: number;
  @DeleteDateColumn() deletedAt: Date | null;
  @ManyToOne(() => Customer, (customer) => customer.sales)
  @JoinColumn({ referencedColumnName: 'code' })
  customer: Customer | null;
  @OneToMany(() => Line, (line) => line.sale) lines: any[];
  @OneToOne(() => Invoice, (invoice) => invoice.sale) invoice: any;
  @ManyToMany(() => Tag, (tag) => tag.sales) @JoinTable() tags: Tag[];
}
@Entity()
export class Invoice {
  @PrimaryColumn() id: number;
  @OneToOne(() => Sale, (sale) => sale.invoice) @JoinColumn() sale: Sale;
}
@Entity()
export class Line {
  @PrimaryColumn() saleId: number;
  @PrimaryColumn() position: number;
  @Column() quantity: number;
  @ManyToOne(() => Sale, (sale) => sale.lines) @JoinColumn({ name: 'sale_id' }) sale: Sale;
  @OneToMany(() => Part, (part) => part.line) parts: any[];
}
@Entity()
export class Part {
  @PrimaryColumn() id: number;
  @ManyToOne(() => Line, (line) => line.parts) line: Line;
}
export const ENTITIES = [Customer, Tag, Sale, Invoice, Line, Part];

const FIELDS: Record<string, Record<string, any>> = {
  Customer: {
    id: String,
    code: String,
    passwordHash: String,
    home: 'Address',
    deletedAt: Date,
    sales: ['Sale'],
  },
  Address: { cityName: String, point: 'Point' },
  Point: { floorNumber: Number },
  Tag: { id: Number, words: [String], sales: ['Sale'] },
  Sale: {
    id: Number,
    isPaid: Boolean,
    dueOn: String,
    placedAt: String,
    totalPrice: Number,
    notes: Object,
    doubled: Number,
    customer: 'Customer',
    lines: ['Line'],
    invoice: 'Invoice',
    tags: ['Tag'],
  },
  Invoice: { id: Number, sale: 'Sale' },
  Line: { position: Number, quantity: String, sale: 'Sale', parts: ['Part'] },
  Part: { id: Number, line: 'Line' },
};
const isEmbedded = (name: string) => ['Address', 'Point'].includes(name);

/** A DTO of some of an entity's fields, and the relations that it shows. */
export function dtoOf(
  name: string,
  depth = 3,
): fc.Arbitrary<{ Dto: any; relations: object; shape: object }> {
  const all = Object.entries(FIELDS[name]!);
  const held = (type) => [type].flat().find((it) => typeof it === 'string');
  const usable = all.filter(([, type]) => depth > 0 || !held(type) || isEmbedded(held(type)));
  return fc
    .subarray(usable, { minLength: 1, maxLength: Math.min(5, usable.length) })
    .chain((fields) =>
      fc
        .tuple(
          ...fields.map(([, type]) =>
            held(type) ? dtoOf(held(type), depth - 1) : fc.constant(undefined),
          ),
        )
        .map((inner) => {
          class Dto {}
          const [relations, shape] = [{}, {}];
          fields.forEach(([field, type], index) => {
            const it = inner[index];
            JMapType(() => (it ? (Array.isArray(type) ? [it.Dto] : it.Dto) : type))(
              Dto.prototype,
              field,
            );
            shape[field] = it?.shape ?? 1;
            if (it && !isEmbedded(held(type)))
              relations[field] = Object.keys(it.relations).length > 0 ? it.relations : true;
          });
          return { Dto, relations, shape };
        }),
    );
}

/** Rows with empty lists, null relations, shared customers and soft-deleted ones. */
export async function fill({ manager }: DataSource, seed: number) {
  const dice = fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: 2000 });
  const roll = (sides: number) => dice.pop()! % sides;
  const times = <T>(count: number, make: (n: number) => T) =>
    Array.from({ length: count }, (_, n) => make(n));
  const deletedAt = () => (roll(4) === 0 ? new Date(1e12) : null);
  const save = (type: any, rows: object[]): Promise<any[]> =>
    manager.save(rows.map((row) => Object.assign(new type(), row)));

  const customers = await save(
    Customer,
    times(4, (n) => ({
      id: `c'${n}`,
      code: 50 - n,
      deletedAt: deletedAt(),
      home: { cityName: [null, 'Oslo', 'Rome'][roll(3)], point: { floorNumber: roll(3) || null } },
    })),
  );
  const tags = await save(
    Tag,
    times(3, (id) => ({ id, words: times(roll(3), String), deletedAt: deletedAt() })),
  );
  const sales = await save(
    Sale,
    times(9, (id) => ({
      id,
      isPaid: roll(2) === 0,
      dueOn: `2024-03-1${roll(3)}`,
      placedAt: new Date(1.7e12 + roll(3) * 1001),
      totalPrice: roll(4) / 4 || null,
      notes: roll(2) ? { id } : null,
      deletedAt: deletedAt(),
      customer: customers[roll(5)] ?? null,
      tags: tags.filter(() => roll(2)),
    })),
  );
  await save(
    Invoice,
    sales.filter(() => roll(2)).map((sale) => ({ id: sale.id + 20, sale })),
  );
  const lines = await save(
    Line,
    sales.flatMap((sale) =>
      times(roll(3), (position) => ({ saleId: sale.id, position, quantity: roll(3) })),
    ),
  );
  await save(
    Part,
    times(10, (id) => ({ id, line: lines[roll(lines.length + 1)] })),
  );
}
