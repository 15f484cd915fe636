import { inject, injectable, postConstruct, preDestroy } from "inversify";
import type { ILogger } from "../interfaces.js";
import TYPES from "../types.js";

@injectable()
export class PriceCache {
  @inject(TYPES.Logger) private readonly logger!: ILogger;
  private prices!: Map<string, number>;

  @postConstruct()
  protected warm(): void {
    this.prices = new Map([
      ["bolt", 2],
      ["gear", 15],
    ]);
    this.logger.log("cache warmed");
  }

  priceOf(sku: string): number {
    return this.prices.get(sku) ?? 0;
  }

  @preDestroy()
  flush(): void {
    this.logger.log("cache flushed");
  }
}
