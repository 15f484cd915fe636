import { expect, test } from "bun:test";
import { App } from "../src/app.js";

test("a compiled module wires its components", () => {
  expect(new App().greet()).toBe("Hello from localhost:5432, ticket 1 and 1");
});
