import { JMapType } from 'nestjs-jmapper';
import { Size } from './size.js';

export class Line {
  @JMapType(() => Number) quantity!: number;
  @JMapType(() => Size) size!: Size;
  @JMapType(() => Number) cost = 5;
}

export class Order {
  @JMapType(() => String) note!: string;
  @JMapType(() => String) owner!: string;
  @JMapType(() => Boolean) isPaid = false;
  @JMapType(() => [Line]) lines!: Line[];
}
