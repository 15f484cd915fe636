import { Test } from "@nestjs/testing";
import { expect } from "chai";
import { bootstrap } from "./dist/main.js";
import { AppModule } from "./dist/app.module.js";
import { userWithFakeStore } from "./dist/auth/auth.spec.js";
import { journal } from "./dist/journal.js";
import { Signature } from "./dist/notifications/notifications.js";

const news = () => journal.splice(0);

const app = await bootstrap();
const origin = await app.getUrl();
async function call(path, body, user = "") {
  const headers = { "content-type": "application/json", "x-user": user };
  const response = await fetch(
    origin + path,
    body ? { method: "POST", headers, body: JSON.stringify(body) } : {},
  );
  return response.ok ? response.json() : response.status;
}

expect(news()).to.deep.equal(["connected to support", "users seeded"]);
expect(await call("/users", { name: "guest" })).to.deep.equal({ id: 2, name: "guest" });
expect(await call("/tickets", { title: "hello" }, "stranger")).to.equal(403);

// Each rule has a counter of its own, each request its own user, and a service's own field is not injected.
expect(await call("/tickets", { title: "site down" }, "guest")).to.include({
  userId: 2,
  queue: "outage 1",
  previous: null,
  agent: 1,
});
expect(await call("/tickets", { title: "invoice" }, "agent")).to.include({
  userId: 1,
  queue: "billing 1",
  previous: "outage 1",
});
expect(await call("/tickets", { title: "invoice page down" }, "guest")).to.include({ queue: "outage 2" });
expect(await call("/tickets", { title: "thanks" }, "guest")).to.include({ queue: "general" });
expect(await call("/tickets", { title: "one too many" }, "guest")).to.equal(409);

// Two services of two modules refer to each other.
expect(await call("/users/guest")).to.deep.equal({ id: 2, name: "guest", open: 3 });
expect(await call("/users/nobody")).to.equal(404);
expect(await call("/metrics")).to.deep.equal({ team: "support", requests: 9 });

// The listener heard each event once, and each hook ran once.
await app.close();
const mails = ["we are open", ...[1, 2, 3, 4].map((id) => `ticket ${id} received`)];
expect(news()).to.deep.equal([...mails.map((text) => `${text}, the help desk`), "database closed"]);

expect(await userWithFakeStore("anyone")).to.deep.equal({ id: 7, name: "anyone" });
const faked = await Test.createTestingModule({ imports: [AppModule] })
  .overrideProvider(Signature)
  .useValue({ text: "a fake" })
  .compile();
await faked.init();
await faked.close();
expect(news()).to.include("we are open, a fake");
console.log("All behaves as expected.");
