import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect } from "chai";
import { install } from "../../scripts/install.js";
import { ROOT } from "../../scripts/shell.js";
import { COMPILERS } from "../../spec/runner/compilers.js";
import { buildProject, isInput, readFiles, scratchFolder, writeFiles } from "../../spec/runner/project.js";

const SERVICE = join(ROOT, "examples/service");
const CLI = join(ROOT, "dist/esm/cli/main.js");
const TSC = join(ROOT, "node_modules/typescript/bin/tsc");
const JSON_POST = { method: "POST", headers: { "content-type": "application/json" } };

describe("example service", () => {
  const sources = Object.fromEntries(
    Object.entries(readFiles(SERVICE)).filter(([name]) => isInput(name) || name === "schema.sql"),
  );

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

  /** Runs a script on a copy of the example as a TypeScript project, with some files replaced. */
  function runOnProject(command, replaced = {}) {
    const folder = withDependencies({ folder: scratchFolder() });
    const read = (name) => [name, readFileSync(join(SERVICE, name), "utf8")];
    const settings = Object.fromEntries(["package.json", "tsconfig.json"].map(read));
    writeFiles(folder, { ...sources, ...settings, ...replaced });
    const { status, stdout, stderr } = spawnSync(process.execPath, command, {
      cwd: folder,
      encoding: "utf8",
    });
    return { status, output: stdout + stderr };
  }

  it("type-checks under strict", () => {
    expect(runOnProject([TSC])).to.deep.equal({ status: 0, output: "" });
  });

  it("is clean under check, with nothing left unjudged", () => {
    const { output } = runOnProject([CLI, "check", "--json"]);
    expect(JSON.parse(output)).to.deep.equal({ errors: 0, warnings: 0, findings: [], unjudged: [] });
  });

  it("fails check once a path to another feature is misspelled", () => {
    const misspelled = sources["payments.ts"].replace("accounts.ledger", "accounts.leger");
    const { status, output } = runOnProject([CLI, "check"], { "payments.ts": misspelled });
    expect(status, output).to.equal(1);
    expect(output).to.include("MISSING").and.include("accounts.leger");
  });

  for (const compiler of COMPILERS) {
    describe(`through ${compiler.name}`, () => {
      let folder, child;

      beforeEach(() => (folder = withDependencies(buildProject(compiler, sources))));
      afterEach(() => child?.kill("SIGKILL"));

      const optionsWith = (env) => ({
        cwd: folder,
        encoding: "utf8",
        env: { ...process.env, PORT: "0", ...env },
        timeout: 60_000,
      });

      async function start(env) {
        child = spawn(process.execPath, ["main.js"], {
          ...optionsWith(env),
          stdio: ["ignore", "pipe", "inherit"],
        });
        const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
        const address = (await lines.next()).value.replace("Listening on ", "");
        const payments = `${address}/accounts/checking/payments`;
        const send = (to, amount, headers) =>
          fetch(payments, {
            ...JSON_POST,
            headers: { ...JSON_POST.headers, ...headers },
            body: JSON.stringify({ to, amount }),
          });
        return {
          lines,
          send,
          payments,
          pay: async (to, amount) => (await send(to, amount)).status,
          balances: async () =>
            (await (await fetch(`${address}/accounts`)).json()).map(({ balance }) => balance),
        };
      }

      it("commits a payment, and rolls back one that fails half-way", async () => {
        const { pay, balances } = await start();
        const statuses = [await pay("savings", 100), await pay("nowhere", 100), await pay("savings", "all")];
        expect(statuses).to.deep.equal([201, 422, 400]);
        expect(await balances()).to.deep.equal([400, 100]);
      });

      it("applies each rule of the list, in order", async () => {
        const { send } = await start({ TRANSFER_LIMIT: "200" });
        const refusal = async (to, amount) => (await (await send(to, amount)).json()).error;
        expect(await refusal("checking", 201)).to.equal("The limit is 200.");
        expect(await refusal("checking", 200)).to.equal("An account cannot pay itself.");
      });

      it("prints receipts to a file if it is set to", async () => {
        const { lines, pay } = await start({ RECEIPTS: "file" });
        await pay("nowhere", 6);
        await pay("savings", 7);
        child.kill("SIGTERM");
        expect([(await lines.next()).value, (await lines.next()).value]).to.deep.equal([
          "Stopping.",
          "Stopped.",
        ]);
        expect(readFileSync(join(folder, "data/receipts.txt"), "utf8")).to.equal(
          "checking paid 7 to savings\n",
        );
      });

      it("does not listen if the database cannot be opened", () => {
        writeFiles(folder, { "data/bank.db": "This is a letter." });
        const { status, stdout, stderr } = spawnSync(process.execPath, ["main.js"], optionsWith());
        expect([status, stdout]).to.deep.equal([1, ""]);
        expect(stderr).to.include("file is not a database");
      });

      it("keeps concurrent transactions apart", async () => {
        const { pay, balances } = await start();
        const payees = Array.from({ length: 40 }, (_, index) => (index % 2 ? "savings" : "nowhere"));
        const statuses = await Promise.all(payees.map((payee) => pay(payee, 10)));
        expect(statuses).to.deep.equal(payees.map((payee) => (payee === "savings" ? 201 : 422)));
        expect(await balances()).to.deep.equal([300, 200]);
      });

      it("logs each of many concurrent requests under its own id", async () => {
        const { lines, send } = await start();
        const amounts = Array.from({ length: 20 }, (_, index) => index + 1);
        await Promise.all(amounts.map((amount) => send("savings", amount, { "x-request-id": `r${amount}` })));
        const logged = await Promise.all(amounts.map(async () => (await lines.next()).value));
        expect(logged).to.have.members(
          amounts.map((amount) => `[r${amount}] checking paid ${amount} to savings`),
        );
      });

      it("opens the database before it listens, and closes it after the request under way", async () => {
        const { lines, payments } = await start();
        expect(existsSync(join(folder, "data/bank.db-wal")), "open").to.equal(true);
        const headers = { ...JSON_POST.headers, expect: "100-continue", "x-request-id": "slow" };
        const slow = request(payments, { ...JSON_POST, headers, agent: false });
        await once(slow, "continue");
        const exit = once(child, "exit");
        child.kill("SIGTERM");
        expect((await lines.next()).value).to.equal("Stopping.");
        // npm delivers Ctrl-C twice.
        child.kill("SIGINT");

        const [response] = await once(slow.end(JSON.stringify({ to: "savings", amount: 5 })), "response");
        expect(response.resume().statusCode).to.equal(201);
        expect((await lines.next()).value).to.equal("[slow] checking paid 5 to savings");
        expect([(await lines.next()).value, await exit]).to.deep.equal(["Stopped.", [0, null]]);
        expect(existsSync(join(folder, "data/bank.db-wal")), "open").to.equal(false);
        expect(await (await start()).balances()).to.deep.equal([495, 5]);
      });

      it("names a wrong setting", () => {
        const { status, stderr } = spawnSync(process.execPath, ["main.js"], optionsWith({ PORT: "high" }));
        expect(status).to.equal(1);
        expect(stderr).to.include("The settings are wrong").and.include("at PORT");
      });

      it("passes its own test, which has fakes", () => {
        const { status, stdout } = spawnSync(process.execPath, ["payments.test.js"], optionsWith());
        expect(status, stdout).to.equal(0);
        expect(stdout).to.match(/pass 1\b/);
      });
    });
  }
});
