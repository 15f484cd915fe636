import { expect } from "chai";
import { handle, journal, stop } from "./dist/server.js";

const news = () => journal.splice(0);

// Only the value that is registered as an instance has been built.
expect(news()).to.deep.equal(["outbox opened"]);

const credentials = { email: "first@example.test", password: "secret" };
expect(await handle("POST /users", credentials)).to.deep.equal({ id: 101, isCounted: false });
expect(await handle("POST /users", credentials)).to.deep.equal({ status: 409 });
expect(news()).to.deep.equal([
  "database opened",
  "sequence made",
  "mail to first@example.test: [rentals] Welcome",
]);

// A use case is new each time, and its own field is not injected.
expect(await handle("POST /sessions", credentials)).to.deep.equal({ token: 101, isReused: false });
expect(await handle("POST /sessions", credentials)).to.deep.equal({ token: 101, isReused: false });
expect(await handle("POST /sessions", { ...credentials, password: "guess" })).to.deep.equal({ status: 401 });

expect(await handle("POST /cars", { plate: "A-1", rate: 50 })).to.include({ id: 102 });
expect(await handle("POST /cars", { plate: "B-2", rate: 70 })).to.include({ id: 103 });

// Two singletons refer to each other, and each request has a log of its own.
expect(await handle("POST /rentals", { plate: "A-1", days: 2 }, 101)).to.include({
  id: 104,
  due: 3,
  price: 100,
});
expect(await handle("POST /rentals", { plate: "A-1", days: 2 }, 101)).to.deep.equal({ status: 409 });
expect(await handle("GET /cars")).to.deep.equal(["B-2"]);
expect(news()).to.deep.equal(["request 1: begun, first@example.test takes A-1", "request 2: begun"]);

// The factory for the date runs again, and the rules apply in the order of their registration.
await handle("POST /clock", 5);
expect(await handle("POST /rentals", { plate: "B-2", days: 4 }, 101)).to.include({ due: 10, price: 155 });
expect(await handle("POST /rentals", { id: 104 }, 101)).to.deep.equal({ total: 220 });
expect(await handle("GET /report")).to.deep.equal(["2 cars", "255 earned"]);
expect(news()).to.deep.equal([
  "request 3: begun, first@example.test takes B-2",
  "request 4: begun, fine of 120",
]);

await stop();
expect(news()).to.deep.equal(["database closed"]);
console.log("All behaves as expected.");
