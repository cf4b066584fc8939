import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, LessThanOrEqual, Repository } from 'typeorm';
import type { Page } from '../paging/page.js';
import type { ProductFilter } from './product-filter.js';
import { Product } from './product.entity.js';

@Injectable()
export class ProductsService {
  constructor(@InjectRepository(Product) private readonly products: Repository<Product>) {}

  async search({ category, ids, maxPrice, page, pageSize }: ProductFilter): Promise<Page<Product>> {
    const [items, total] = await this.products.findAndCount({
      where: {
        ...(category !== undefined && { category }),
        ...(ids !== undefined && { id: In(ids) }),
        ...(maxPrice !== undefined && { price: LessThanOrEqual(maxPrice) }),
      },
      order: { id: 'ASC' },
      skip: (page - 1) * pageSize,
      take: pageSize,
    });
    return { items, total, page };
  }

  findAll(): Promise<Product[]> {
    return this.products.find({ order: { id: 'ASC' } });
  }

  findOne(id: number): Promise<Product> {
    return this.products.findOneByOrFail({ id });
  }

  create(products: Product[]): Promise<Product[]> {
    return this.products.save(products);
  }
}
