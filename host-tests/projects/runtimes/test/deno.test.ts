import assert from "node:assert/strict";
import { App } from "../src/app.ts";

Deno.test("a compiled module wires its components", () => {
  assert.equal(new App().greet(), "Hello from localhost:5432, ticket 1 and 1");
});
