import { inject, injectable } from "inversify";
import type { ILogger, Subscriber, WarehouseEvent } from "../interfaces.js";
import TYPES from "../types.js";

@injectable()
export class AuditSubscriber implements Subscriber {
  @inject(TYPES.Logger) private readonly audit!: ILogger;

  handle({ type, sku }: WarehouseEvent): void {
    this.audit.log(`${type} ${sku}`);
  }
}
