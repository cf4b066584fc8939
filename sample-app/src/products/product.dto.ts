import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsInt, IsOptional, IsString, Max, Min } from 'class-validator';

export class CreateProductDto {
  @ApiProperty() @IsString() sku!: string;
  @ApiProperty() @IsString() name!: string;
  @ApiProperty() @IsString() category!: string;
  @ApiProperty() @Min(0) price!: number;
  @ApiProperty() @Min(0) cost!: number;
}

export class ProductQueryDto {
  @ApiPropertyOptional() @IsOptional() @IsString() category?: string;
  @ApiPropertyOptional({ type: [Number] }) @IsOptional() @IsInt({ each: true }) ids?: number[];
  @ApiPropertyOptional() @IsOptional() @Min(0) maxPrice?: number;
  @ApiPropertyOptional() @IsInt() @Min(1) page: number = 1;
  @ApiPropertyOptional() @IsInt() @Min(1) @Max(100) size: number = 20;
}

export class ProductDto {
  @ApiProperty() id!: number;
  @ApiProperty() sku!: string;
  @ApiProperty() name!: string;
  @ApiProperty() category!: string;
  @ApiProperty() price!: number;
}

/** A product as a price comparison site wants it. It is mapped by product-feed.xml. */
export class ProductFeedItem {
  @ApiProperty() code!: string;
  @ApiProperty() title!: string;
  @ApiProperty() price!: string;
}
