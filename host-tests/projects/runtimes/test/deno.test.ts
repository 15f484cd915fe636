import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { App } from "../src/app.ts";

Deno.test("a compiled module wires its components", () => {
  assert.equal(new App().greet(), "Hello from localhost:5432, ticket 1 and 1");
});

Deno.test("JSON can still be required", () => {
  assert.equal(createRequire(import.meta.url)("../package.json").private, true);
});
