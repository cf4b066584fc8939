import { PartialType } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsEnum, IsOptional, IsString, ValidateNested } from 'class-validator';
import { Size } from './size.js';

export class LineInput {
  @IsString() quantity!: string;
  @IsEnum(Size) size!: Size;
}

export class OrderInput {
  @IsOptional() note: string = 'none';
  @ValidateNested() @Type(() => LineInput) lines!: LineInput[];
}

export class OrderPatch extends PartialType(OrderInput) {}

export class LineDto {
  @IsString() quantity!: string;
}

export class OrderDto {
  @IsString() owner!: string;
  @Type(() => LineDto) lines!: LineDto[];
}

/** It has no decorator: only the Swagger CLI plugin knows its types. */
export class PluginDto {
  isPaid!: string;
  lines!: LineDto[];
}
