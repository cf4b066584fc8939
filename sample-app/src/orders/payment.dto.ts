import { ApiProperty } from '@nestjs/swagger';
import { IsIBAN, IsIn, IsString, Matches } from 'class-validator';

const KINDS = ['card', 'bank'] as const;

export class CreatePaymentDto {
  @ApiProperty({ enum: KINDS }) @IsIn(KINDS) kind!: string;
}

export class CreateCardPaymentDto extends CreatePaymentDto {
  @ApiProperty() @Matches(/^\d{4}$/) last4!: string;
  @ApiProperty() @IsString() token!: string;
}

export class CreateBankPaymentDto extends CreatePaymentDto {
  @ApiProperty() @IsIBAN() iban!: string;
}

export class PaymentDto {
  @ApiProperty() id!: number;
}

export class CardPaymentDto extends PaymentDto {
  @ApiProperty() readonly kind: string = 'card';
  @ApiProperty() last4!: string;
}

export class BankPaymentDto extends PaymentDto {
  @ApiProperty() readonly kind: string = 'bank';
  @ApiProperty() iban!: string;
}
