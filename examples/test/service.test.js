import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { ROOT } from "../../scripts/shell.js";
import { COMPILERS } from "../../spec/runner/compilers.js";
import { buildProject, isInput, readFiles } from "../../spec/runner/project.js";
import { typeErrors } from "../../spec/runner/types.js";

const SERVICE = join(ROOT, "examples/service");
const JSON_POST = { method: "POST", headers: { "content-type": "application/json" } };

describe("example service", () => {
  const sources = Object.entries(readFiles(SERVICE)).filter(([name]) => isInput(name));

  before(function () {
    // Where no binary can be downloaded, SQLite is compiled.
    this.timeout(900_000);
    install(SERVICE);
  });

  /** A copy with the example's dependencies, beside the `reactor-di` of this checkout. */
  function withDependencies({ folder }) {
    symlinkSync(join(SERVICE, "node_modules"), join(folder, "node_modules"), "junction");
    return folder;
  }

  it("type-checks under strict", () => {
    const paths = { "reactor-di": [join(ROOT, "dist/esm/runtime/index.d.ts")] };
    paths["reactor-di/express"] = [join(ROOT, "dist/esm/integrations/adapters/express.d.ts")];
    const files = sources.map(([name]) => join(SERVICE, name));
    expect(typeErrors(files, { paths })).to.equal("");
  });

  for (const compiler of COMPILERS) {
    describe(`through ${compiler.name}`, () => {
      let folder, child;

      beforeEach(() => (folder = withDependencies(buildProject(compiler, Object.fromEntries(sources)))));
      afterEach(() => child?.kill("SIGKILL"));

      const optionsWith = (env) => ({
        cwd: folder,
        encoding: "utf8",
        env: { ...process.env, PORT: "0", ...env },
      });

      async function start(env) {
        child = spawn(process.execPath, ["main.js"], {
          ...optionsWith(env),
          stdio: ["ignore", "pipe", "inherit"],
        });
        const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
        const address = (await lines.next()).value.replace("Listening on ", "");
        const payments = `${address}/accounts/checking/payments`;
        return {
          lines,
          payments,
          pay: async (to, amount) =>
            (await fetch(payments, { ...JSON_POST, body: JSON.stringify({ to, amount }) })).status,
          balances: async () =>
            (await (await fetch(`${address}/accounts`)).json()).map(({ balance }) => balance),
        };
      }

      it("commits a payment, and rolls back one that fails half-way", async () => {
        const { pay, balances } = await start({ TRANSFER_LIMIT: "200" });
        const statuses = [await pay("savings", 100), await pay("nowhere", 100), await pay("savings", 201)];
        expect([...statuses, await pay("savings", "all")]).to.deep.equal([201, 422, 422, 400]);
        expect(await balances()).to.deep.equal([400, 100]);
      });

      it("keeps concurrent transactions apart", async () => {
        const { pay, balances } = await start();
        const payees = Array.from({ length: 40 }, (_, index) => (index % 2 ? "savings" : "nowhere"));
        const statuses = await Promise.all(payees.map((payee) => pay(payee, 10)));
        expect(statuses).to.deep.equal(payees.map((payee) => (payee === "savings" ? 201 : 422)));
        expect(await balances()).to.deep.equal([300, 200]);
      });

      it("ends the request under way, and then closes the database", async () => {
        const { lines, payments, balances } = await start();
        await balances();
        expect(existsSync(join(folder, "bank.db-wal")), "open").to.equal(true);
        const headers = { ...JSON_POST.headers, expect: "100-continue" };
        const slow = request(payments, { ...JSON_POST, headers, agent: false });
        await once(slow, "continue");
        const exit = once(child, "exit");
        child.kill("SIGTERM");
        await setTimeout(100);

        const [response] = await once(slow.end(JSON.stringify({ to: "savings", amount: 5 })), "response");
        expect(response.resume().statusCode).to.equal(201);
        expect([(await lines.next()).value, await exit]).to.deep.equal(["Stopped.", [0, null]]);
        expect(existsSync(join(folder, "bank.db-wal")), "open").to.equal(false);
        expect(await (await start()).balances()).to.deep.equal([495, 5]);
      });

      it("names a wrong setting", () => {
        const { status, stderr } = spawnSync(process.execPath, ["main.js"], optionsWith({ PORT: "high" }));
        expect(status).to.equal(1);
        expect(stderr).to.include("The settings are wrong").and.include("at PORT");
      });

      it("passes its own test, which overrides the clock", () => {
        const { status, stdout } = spawnSync(process.execPath, ["bank.test.js"], optionsWith());
        expect(status, stdout).to.equal(0);
        expect(stdout).to.match(/pass 1\b/);
      });
    });
  }
});
