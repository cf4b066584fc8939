import { ApiProperty } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { ArrayNotEmpty, IsInt, Min, ValidateNested } from 'class-validator';
import { UserDto } from '../users/user.dto.js';

export class CreateOrderLineDto {
  @ApiProperty() @IsInt() productId!: number;
  @ApiProperty() @IsInt() @Min(1) quantity!: number;
}

export class CreateOrderDto {
  @ApiProperty() @IsInt() customerId!: number;

  @ApiProperty({ type: [CreateOrderLineDto] })
  @ArrayNotEmpty()
  @ValidateNested({ each: true })
  @Type(() => CreateOrderLineDto)
  lines!: CreateOrderLineDto[];
}

export class OrderLineDto {
  /** Flattened from `product.name` by its name alone. */
  @ApiProperty() productName!: string;
  @ApiProperty() quantity!: number;
  @ApiProperty() unitPrice!: number;
}

export class OrderDto {
  @ApiProperty() id!: number;
  @ApiProperty() placedAt!: Date;
  @ApiProperty() customer!: UserDto;
  @ApiProperty({ type: [OrderLineDto] }) @Type(() => OrderLineDto) lines!: OrderLineDto[];
  @ApiProperty() total!: number;
}
