import { ContainerModule } from "inversify";
import type { Settings, Subscriber } from "../interfaces.js";
import TYPES from "../types.js";
import { AuditSubscriber } from "./audit.js";
import { OrderRepository } from "./order-repository.js";
import { OrderService } from "./order-service.js";
import { Discounts, Pricing, VolumeDiscounts } from "./pricing.js";

export const ordersModule = new ContainerModule(({ bind }) => {
  bind(TYPES.OrderRepository).to(OrderRepository).inSingletonScope();
  bind(Discounts).to(VolumeDiscounts);
  bind(Pricing).toSelf().inSingletonScope();
  bind(OrderService).toSelf();
  bind<number>(TYPES.TaxRate).toResolvedValue(
    (settings: Settings) => (settings.region === "north" ? 0.5 : 0),
    [TYPES.Settings],
  );
  bind<Subscriber>(TYPES.Subscriber).to(AuditSubscriber);
});
