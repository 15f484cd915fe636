import assert from "node:assert/strict";
import { test } from "node:test";
import { create, createScope, dispose, override } from "reactor-di";
import { App, Visit } from "./modules.js";
import { readSettings } from "./settings.js";

test("a payment bears the clock's time", async (context) => {
  const app = create(App, { settings: readSettings({ DATABASE_FILE: ":memory:" }) });
  const visit = createScope(app, Visit, { account: "checking" });
  context.after(async () => {
    await dispose(visit);
    await dispose(app);
  });

  const faked = override(app, { clock: { now: () => new Date(0) } });
  assert.equal(await visit.teller.pay("savings", 1), "1970-01-01T00:00:00.000Z");
  faked.restore();
  assert.notEqual(await visit.teller.pay("savings", 1), "1970-01-01T00:00:00.000Z");
});
