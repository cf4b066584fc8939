import { Controller, Get, Post } from '@nestjs/common';
import { MapBody, MapQuery, MapResponse } from 'nestjs-jmapper';
import type { Page } from '../paging/page.js';
import { ProductFilter } from './product-filter.js';
import { CreateProductDto, ProductDto, ProductFeedItem, ProductQueryDto } from './product.dto.js';
import { Product } from './product.entity.js';
import { ProductsService } from './products.service.js';

@Controller('products')
export class ProductsController {
  constructor(private readonly products: ProductsService) {}

  @Get()
  @MapResponse([ProductDto], { from: Product, at: 'items' })
  search(
    @MapQuery(ProductQueryDto, ProductFilter, { separator: ',' }) filter: ProductFilter,
  ): Promise<Page<Product>> {
    return this.products.search(filter);
  }

  @Get('feed')
  @MapResponse([ProductFeedItem], { from: Product })
  feed(): Promise<Product[]> {
    return this.products.findAll();
  }

  @Post()
  @MapResponse([ProductDto], { from: Product })
  create(@MapBody([CreateProductDto], Product) products: Product[]): Promise<Product[]> {
    return this.products.create(products);
  }
}
