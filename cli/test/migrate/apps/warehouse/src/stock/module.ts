import { ContainerModule } from "inversify";
import type { Subscriber } from "../interfaces.js";
import TYPES from "../types.js";
import { ProductRepository } from "./product-repository.js";
import { ReorderSubscriber } from "./reorder.js";
import { StockService } from "./stock-service.js";
import { OrderForms, Supplier } from "./supplier.js";

const stockModule = new ContainerModule(({ bind }) => {
  bind(TYPES.ProductRepository).to(ProductRepository).inSingletonScope();
  bind(StockService).toSelf();
  bind(OrderForms).toSelf();
  bind(Supplier).toSelf();
  bind<Subscriber>(TYPES.Subscriber).to(ReorderSubscriber).inSingletonScope();
});

export default stockModule;
