import { ApiExtraModels, ApiProperty, ApiPropertyOptional, refs } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import {
  ArrayNotEmpty,
  IsEnum,
  IsInt,
  IsOptional,
  Min,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import { UserDto } from '../users/user.dto.js';
import {
  BankPaymentDto,
  CardPaymentDto,
  CreateBankPaymentDto,
  CreateCardPaymentDto,
  CreatePaymentDto,
  PaymentDto,
} from './payment.dto.js';

export enum OrderStatus {
  Placed = 'placed',
  Shipped = 'shipped',
}

export class CreateOrderLineDto {
  @ApiProperty() @IsInt() productId!: number;
  @ApiProperty() @IsInt() @Min(1) quantity!: number;
}

@ApiExtraModels(CreateCardPaymentDto, CreateBankPaymentDto)
export class CreateOrderDto {
  @ApiProperty() @IsInt() customerId!: number;

  @ApiProperty({ type: [CreateOrderLineDto] })
  @ArrayNotEmpty()
  @ValidateNested({ each: true })
  @Type(() => CreateOrderLineDto)
  lines!: CreateOrderLineDto[];

  @ApiPropertyOptional({ oneOf: refs(CreateCardPaymentDto, CreateBankPaymentDto) })
  @IsOptional()
  @ValidateNested()
  @Type(() => CreatePaymentDto, {
    keepDiscriminatorProperty: true,
    discriminator: {
      property: 'kind',
      subTypes: [
        { name: 'card', value: CreateCardPaymentDto },
        { name: 'bank', value: CreateBankPaymentDto },
      ],
    },
  })
  payment?: CreatePaymentDto;
}

export class UpdateOrderLineDto {
  @ApiProperty() @IsInt() id!: number;
  @ApiPropertyOptional()
  @ValidateIf((_, value) => value !== undefined)
  @IsInt()
  @Min(1)
  quantity?: number;
}

/** The lines to keep. One that is left out is removed. */
export class UpdateOrderDto {
  @ApiProperty({ type: [UpdateOrderLineDto] })
  @ArrayNotEmpty()
  @ValidateNested({ each: true })
  @Type(() => UpdateOrderLineDto)
  lines!: UpdateOrderLineDto[];
}

export class OrderLineDto {
  @ApiProperty() id!: number;
  /** Flattened from `product.name` by its name alone. */
  @ApiProperty() productName!: string;
  @ApiProperty() quantity!: number;
  @ApiProperty() unitPrice!: number;
}

@ApiExtraModels(CardPaymentDto, BankPaymentDto)
export class OrderDto {
  @ApiProperty() id!: number;
  @ApiProperty() placedAt!: Date;
  @ApiProperty({ enum: OrderStatus }) @IsEnum(OrderStatus) status!: OrderStatus;
  @ApiProperty({ oneOf: refs(CardPaymentDto, BankPaymentDto), nullable: true })
  @Type(() => PaymentDto)
  payment!: PaymentDto | null;
  @ApiProperty() customer!: UserDto;
  @ApiProperty({ type: [OrderLineDto] }) @Type(() => OrderLineDto) lines!: OrderLineDto[];
  @ApiProperty() total!: number;
}
