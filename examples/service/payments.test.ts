import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import Sqlite from "better-sqlite3";
import { create, createScope, dispose, override, start } from "reactor-di";
import { within } from "reactor-di/context";
import { App, Visit } from "./modules.js";
import { readSettings } from "./settings.js";

test("a payment gets a receipt", async (context) => {
  const connection = new Sqlite(":memory:").exec(
    readFileSync(new URL("schema.sql", import.meta.url), "utf8"),
  );
  const app = await start(create(App, { settings: readSettings({}), connection, address: "not listening" }));
  const visit = await start(createScope(app, Visit, { requestId: "test", account: "checking" }));
  context.after(async () => {
    await dispose(visit);
    await dispose(app);
    connection.close();
  });

  const printed: string[] = [];
  override(app.receipts, { printer: { print: (line) => void printed.push(line) } });
  within(visit, () => visit.payments.teller.pay("savings", 1));
  assert.deepEqual(printed, ["checking paid 1 to savings"]);
});
