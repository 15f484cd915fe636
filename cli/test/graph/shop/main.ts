// The application that the graph's tests and `docs/graph.svg` draw.
import { cached, CachingStrategy, createScope, type Lookup, module, type Transient } from "reactor-di";
import { Cart, Checkout, Mailer, Pool, Receipt, Repository, Settings } from "./parts.js";

@module(CachingStrategy.NOT_THREAD_SAFE)
class Orders {
  declare db: Lookup<Pool, "pool">;
  declare repository: Repository;
  declare checkout: Checkout;
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class Shop {
  declare settings: Settings;
  declare mailer: Mailer;
  declare orders: Orders;

  @cached get pool(): Pool {
    return new Pool(this.settings.databaseUrl);
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class Visit {
  declare user: string;
  declare cart: Cart;
  declare receipt: Transient<Receipt>;
}

const shop = new Shop();

export const visit = (user: string): Visit => createScope(shop, Visit, { user });
