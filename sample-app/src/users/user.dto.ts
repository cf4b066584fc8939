import { ApiProperty, ApiPropertyOptional, OmitType, PartialType } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import {
  IsEmail,
  IsObject,
  IsString,
  MinLength,
  ValidateIf,
  ValidateNested,
} from 'class-validator';

export class AddressDto {
  @ApiProperty() @IsString() street!: string;
  @ApiProperty() @IsString() city!: string;
}

export class CreateUserDto {
  @ApiProperty() @IsEmail() email!: string;
  @ApiProperty() @IsString() firstName!: string;
  @ApiProperty() @IsString() lastName!: string;
  @ApiProperty() @MinLength(8) password!: string;
  @ApiProperty() @IsObject() @ValidateNested() @Type(() => AddressDto) address!: AddressDto;
}

const NOT_NULLABLE = { skipNullProperties: false };

export class UpdateAddressDto extends PartialType(AddressDto, NOT_NULLABLE) {}

export class UpdateUserDto extends PartialType(OmitType(CreateUserDto, ['address']), NOT_NULLABLE) {
  @ApiPropertyOptional()
  @ValidateIf((_, value) => value !== undefined)
  @IsObject()
  @ValidateNested()
  @Type(() => UpdateAddressDto)
  address?: UpdateAddressDto;
}

export class UserDto {
  @ApiProperty() id!: number;
  /** Only its owner sees it. */
  @ApiPropertyOptional() email?: string;
  @ApiProperty() fullName!: string;
  @ApiProperty() city!: string;
  @ApiProperty() createdAt!: Date;
}
