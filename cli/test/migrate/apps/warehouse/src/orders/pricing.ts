import { inject, injectable } from "inversify";
import { PriceCache } from "../infrastructure/cache.js";
import TYPES from "../types.js";

export abstract class Discounts {
  abstract off(units: number): number;
}

@injectable()
export class VolumeDiscounts extends Discounts {
  off(units: number): number {
    return units >= 10 ? 5 : 0;
  }
}

@injectable()
export class Pricing {
  constructor(
    @inject(TYPES.Cache) private readonly prices: PriceCache,
    @inject(TYPES.TaxRate) private readonly taxRate: number,
    private readonly discounts: Discounts,
  ) {}

  total(sku: string, units: number): number {
    return (this.prices.priceOf(sku) * units - this.discounts.off(units)) * (1 + this.taxRate);
  }
}
