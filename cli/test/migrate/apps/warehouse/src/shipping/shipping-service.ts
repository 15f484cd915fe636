import { inject, injectable, named } from "inversify";
import type { Carrier, Publisher } from "../interfaces.js";
import { OrderRepository } from "../orders/order-repository.js";
import TYPES from "../types.js";
import type { LabelFactory } from "./label.js";

@injectable()
export class ShippingService {
  constructor(
    @inject(TYPES.Carrier) @named("standard") private readonly standard: Carrier,
    @inject(TYPES.Carrier) @named("express") private readonly express: Carrier,
    @inject(TYPES.LabelFactory) private readonly makeLabel: LabelFactory,
    @inject(TYPES.OrderRepository) private readonly orderRepository: OrderRepository,
    @inject(TYPES.Publisher) private readonly publisher: Publisher,
  ) {}

  ship(sku: string, isUrgent: boolean): string {
    const carrier = isUrgent ? this.express : this.standard;
    this.publisher.publish({ type: "shipped", sku });
    return `${this.makeLabel(sku)} by ${carrier.name} for ${carrier.cost(this.orderRepository.get(sku))}`;
  }
}
