import { type JMapperAPI, type MappingProfile, Profile } from 'nestjs-jmapper';
import { ProductFilter } from './product-filter.js';
import { CreateProductDto, ProductDto, ProductFeedItem, ProductQueryDto } from './product.dto.js';
import { Product } from './product.entity.js';

@Profile()
export class ProductProfile implements MappingProfile {
  configure(api: JMapperAPI): void {
    api.mapping(Product, ProductDto);
    api.mapping(CreateProductDto, Product).require('source');
    api.mapping(ProductQueryDto, ProductFilter).require('both').field('pageSize', 'size');
    api.xml(new URL('product-feed.xml', import.meta.url), [ProductFeedItem]);
  }
}
