import { inject, injectable, multiInject } from "inversify";
import { EventBus } from "./infrastructure/event-bus.js";
import type { Command } from "./interfaces.js";
import { OrderService } from "./orders/order-service.js";
import { ShippingService } from "./shipping/shipping-service.js";
import { OutOfStock, StockService } from "./stock/stock-service.js";
import TYPES from "./types.js";

@injectable()
export class ReceiveCommand implements Command {
  readonly name = "receive";

  constructor(private readonly stockService: StockService) {}

  run(sku: string, units: string) {
    return this.stockService.receive(sku, Number(units));
  }
}

@injectable()
export class OrderCommand implements Command {
  readonly name = "order";

  constructor(private readonly orders: OrderService) {}

  run(sku: string, units: string) {
    return this.orders.place(sku, Number(units));
  }
}

@injectable()
export class ShipCommand implements Command {
  readonly name = "ship";

  constructor(private readonly shipping: ShippingService) {}

  run(sku: string, speed?: string) {
    return this.shipping.ship(sku, speed === "urgent");
  }
}

@injectable()
export class StatusCommand implements Command {
  readonly name = "status";

  constructor(@inject(TYPES.EventBus) private readonly bus: EventBus) {}

  run() {
    return `${this.bus.published} events`;
  }
}

@injectable()
export class Shell {
  constructor(@multiInject(TYPES.Command) private readonly commands: Command[]) {}

  run(line: string): unknown {
    const [name, ...args] = line.split(" ");
    try {
      return (
        this.commands.find((command) => command.name === name)?.run(...args) ??
        this.commands.map((command) => command.name)
      );
    } catch (error) {
      if (error instanceof OutOfStock) return error.message;
      throw error;
    }
  }
}
