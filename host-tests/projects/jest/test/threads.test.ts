import { CachingStrategy, module } from "reactor-di";
import { attach, share } from "reactor-di/threads";

let built = 0;

class Table {
  rows = [++built];
}

@module(CachingStrategy.THREAD_SAFE)
class Shared {
  declare table: Table;
}

it("loads reactor-di/threads without transforming it", () => {
  const first = new Shared();
  const second = attach(Shared, share(first));
  expect([first.table.rows[0], second.table.rows[0]]).toEqual([1, 1]);
});
