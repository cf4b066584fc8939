import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class Product {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ unique: true }) sku!: string;
  @Column() name!: string;
  @Column() category!: string;
  @Column('decimal', { precision: 10, scale: 2 }) price!: number;
  /** What the shop pays. No response shows it. */
  @Column('decimal', { precision: 10, scale: 2 }) cost!: number;
}
