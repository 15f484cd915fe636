import { inject, injectable } from "inversify";
import TYPES from "../types.js";
import { ProductRepository } from "./product-repository.js";

export class OutOfStock extends Error {}

@injectable()
export class StockService {
  private readonly _products: ProductRepository;

  constructor(@inject(TYPES.ProductRepository) products: ProductRepository) {
    this._products = products;
  }

  receive(sku: string, units: number): number {
    return this._products.add(sku, units);
  }

  reserve(sku: string, units: number): void {
    if (this._products.get(sku) < units) throw new OutOfStock(`too few of ${sku}`);
    this._products.add(sku, -units);
  }
}
