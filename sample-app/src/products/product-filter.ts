export class ProductFilter {
  category?: string;
  ids?: number[];
  maxPrice?: number;
  page!: number;
  pageSize!: number;
}
