import assert from "node:assert/strict";
import { cached, create, dispose, module, override } from "reactor-di";
import { App } from "../src/app.js";

// Jest, Vitest and mocha all run this file.

describe("a compiled module", () => {
  it("wires its components", () => {
    assert.equal(new App().greet(), "Hello from localhost:5432, ticket 1 and 1");
  });

  it("takes a fake", () => {
    const app = create(App);
    override(app, { config: { host: "fake", port: 1 } });
    assert.equal(app.greet(), "Hello from fake:1, ticket 1 and 1");
  });

  it("may stand in the test file, and is disposed of", async () => {
    const closed: string[] = [];

    @module
    class Files {
      @cached({ dispose: (name: string) => closed.push(name) })
      get file(): string {
        return "log";
      }
    }

    const files = create(Files);
    assert.equal(files.file, "log");
    await dispose(files);
    assert.equal(closed.join(), "log");
  });
});
