import { inject, injectable } from "inversify";
import type { Publisher } from "../interfaces.js";
import { StockService } from "../stock/stock-service.js";
import TYPES from "../types.js";
import { OrderRepository } from "./order-repository.js";
import { Pricing } from "./pricing.js";

@injectable()
export class OrderService {
  constructor(
    @inject(TYPES.OrderRepository) private readonly orders: OrderRepository,
    @inject(StockService) private readonly stock: StockService,
    @inject(Pricing) private readonly pricing: Pricing,
    @inject(TYPES.Publisher) private readonly events: Publisher,
    @inject(TYPES.Ticket) private readonly ticket: string,
  ) {}

  place(sku: string, units: number) {
    this.stock.reserve(sku, units);
    this.orders.add(sku, units);
    this.events.publish({ type: "placed", sku });
    return { ticket: this.ticket, total: this.pricing.total(sku, units) };
  }
}
