import { inject, injectable } from "inversify";
import type { Settings, Subscriber, WarehouseEvent } from "../interfaces.js";
import TYPES from "../types.js";
import { ProductRepository } from "./product-repository.js";
import { Supplier } from "./supplier.js";

@injectable()
export class ReorderSubscriber implements Subscriber {
  // The last product that was reordered.
  private ticket: string | undefined;

  constructor(
    @inject(TYPES.ProductRepository) private readonly productRepository: ProductRepository,
    @inject(TYPES.Settings) private readonly settings: Settings,
    private readonly supplier: Supplier,
  ) {}

  handle({ type, sku }: WarehouseEvent): void {
    if (type !== "placed" || this.productRepository.get(sku) >= this.settings.reorderBelow) return;
    this.supplier.order(sku, this.ticket ?? "nothing");
    this.ticket = sku;
  }
}
