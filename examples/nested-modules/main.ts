// A module can provide other modules. `Lookup` injects a member of the outer one, here under another name.
import { CachingStrategy, component, type Lookup, module } from "reactor-di";

class Primary {
  name = "the primary";
}

class Replica extends Primary {
  override name = "the replica";
}

@component
class Repository {
  declare private db: Primary;
  declare private table: string;

  describe(): string {
    return `${this.table} on ${this.db.name}`;
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class Orders {
  table = "orders";
  declare db: Lookup<Primary, "primary">;
  declare repository: Repository;
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class Reports {
  table = "reports";
  declare db: Lookup<Replica, "replica">;
  declare repository: Repository;
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class App {
  declare primary: Primary;
  declare replica: Replica;
  declare orders: Orders;
  declare reports: Reports;
}

const app = new App();
console.log(app.orders.repository.describe()); // => orders on the primary
console.log(app.reports.repository.describe()); // => reports on the replica
