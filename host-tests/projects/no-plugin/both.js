import assert from "node:assert/strict";
import { createRequire } from "node:module";
import * as importedLibrary from "greeting-library";
import * as imported from "reactor-di";

const require = createRequire(import.meta.url);
const esm = { ...imported, ...importedLibrary };
const cjs = { ...require("reactor-di"), ...require("greeting-library") };
assert.notEqual(esm.create, cjs.create);
assert.notEqual(esm.App, cjs.App);

// Each copy of the runtime drives classes that were compiled against the other.
for (const [ours, theirs] of [
  [esm, cjs],
  [cjs, esm],
]) {
  const app = ours.create(theirs.App);
  const Greeter = app.greeter.constructor;
  const scope = ours.createScope(app, ours.App, { config: { host: "scope", port: 1 }, ticket: 7 });
  assert.equal(ours.build(scope, Greeter).greet(), "Hello from scope:1, ticket 7");

  const fake = ours.override(app, { config: { host: "fake", port: 2 } });
  assert.equal(app.greeter.greet(), "Hello from fake:2, ticket 1");
  fake.restore();
  console.log(app.greet());

  let closed = 0;
  app.config[Symbol.dispose] = () => closed++;
  await ours.dispose(app);
  await theirs.dispose(app);
  assert.equal(closed, 1);
  assert.throws(
    () => app.config,
    (error) => error instanceof ours.ReactorDiError && error.code === "DISPOSED",
  );
}
