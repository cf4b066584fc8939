import { ChildEntity, Column, Entity, PrimaryGeneratedColumn, TableInheritance } from 'typeorm';

@Entity()
@TableInheritance({ column: { type: 'varchar', name: 'type' } })
export class Payment {
  @PrimaryGeneratedColumn() id!: number;
}

@ChildEntity()
export class CardPayment extends Payment {
  @Column() last4!: string;
  /** Charges the card. No response shows it. */
  @Column() token!: string;
}

@ChildEntity()
export class BankPayment extends Payment {
  @Column() iban!: string;
}
