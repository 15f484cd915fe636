import { inject, injectable } from "inversify";
import type { ILogger } from "../interfaces.js";
import TYPES from "../types.js";

@injectable()
export class OrderForms {
  fill(sku: string, previous: string): string {
    return `reorder ${sku} after ${previous}`;
  }
}

@injectable("Singleton")
export class Supplier {
  constructor(
    private readonly forms: OrderForms,
    @inject(TYPES.Logger) private readonly logger: ILogger,
  ) {}

  order(sku: string, previous: string): void {
    this.logger.log(this.forms.fill(sku, previous));
  }
}
