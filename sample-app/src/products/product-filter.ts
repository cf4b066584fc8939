export class ProductFilter {
  category?: string;
  maxPrice?: number;
  page!: number;
  pageSize!: number;
}
