import { expect } from "chai";
import { expressCarrier, lines, run, stop } from "./dist/main.js";

const news = () => lines.splice(0);

expect(news()).to.deep.equal([]);
expect(await run("help")).to.deep.equal(["receive", "order", "ship", "status"]);
expect(news()).to.have.members(["connected to north", "cache warmed"]);

expect(await run("receive bolt 12")).to.equal(12);
expect(await run("receive bolt 2")).to.equal(14);
expect(await run("order gear 1")).to.equal("too few of gear");

// Each shell has a new ticket, and the subscribers of two modules run in the order of loading.
expect(await run("order bolt 10")).to.deep.equal({ ticket: "T5", total: 22.5 });
expect(await run("order bolt 1")).to.deep.equal({ ticket: "T6", total: 3 });
expect(news()).to.deep.equal([
  "reorder bolt after nothing",
  "placed bolt",
  "reorder bolt after bolt",
  "placed bolt",
]);

expect(await run("ship bolt")).to.equal("bolt from north by post for 11");
expect(await run("ship bolt urgent")).to.equal("bolt from north by courier for 21");
expect(news()).to.deep.equal(["shipped bolt", "shipped bolt"]);

// The alias leads to the one bus, and a named transient is new each time.
expect(await run("status")).to.equal("4 events");
expect(expressCarrier()).to.include({ name: "courier" }).and.not.equal(expressCarrier());

await stop();
expect(news()).to.have.members(["cache flushed", "disconnected"]);
console.log("All behaves as expected.");
