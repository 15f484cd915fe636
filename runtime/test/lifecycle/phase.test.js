import { expect } from "chai";
import fc from "fast-check";
import { create, dispose, override, start } from "reactor-di";
import { describeCompiled } from "../program.js";
import { createSteps, drain, watch } from "./steps.js";

const PROGRAM = `
  @component class Reader { declare db: string; }
  @module export class App {
    declare steps: any;
    declare reader: Reader;
    @cached({ awaited: true, dispose: (close: any) => close() }) get db() { return this.open("db"); }
    @cached({ awaited: true, dispose: (close: any) => close() }) get queue() { return this.open("queue"); }
    async open(name: string) {
      await this.steps.run("open " + name);
      return Object.assign(() => this.steps.run("close " + name), { label: name });
    }
  }`;

/** The table of L27 in `spec/lifetimes.md`. It shares no code with the product. */
class Model {
  phase = "open";
  /** Each is absent, "opening", "open", "failed" or "closed". */
  connections = {};
  fakes = 0;
  /** The result of each call of `start` and `dispose`. */
  calls = [];
  hasFailedToStart = false;
  hasFailedToClose = false;

  start() {
    this.calls.push({ kind: "start", result: "pending" });
    if (this.phase === "open") this.phase = "starting";
  }

  dispose() {
    this.calls.push({ kind: "dispose", result: this.#isClosing() ? "resolved" : "pending" });
    this.#close();
  }

  abort(index) {
    const call = this.calls[index];
    if (call.kind !== "start" || call.result !== "pending") return;
    call.result = "ABORTED";
    this.#close();
  }

  end(step, fails) {
    const [verb, name] = step.split(" ");
    expect(this.connections[name], step).to.equal(verb === "open" ? "opening" : "open");
    this.connections[name] = verb === "close" ? "closed" : fails ? "failed" : "open";
    if (fails) this[verb === "open" ? "hasFailedToStart" : "hasFailedToClose"] = true;
  }

  read() {
    if (this.phase === "disposed") return "DISPOSED";
    if (this.fakes > 0) return "fake";
    return ["open", "closed"].includes(this.connections.db) ? "db" : "NOT_STARTED";
  }

  /** Takes the transitions that need no further event. */
  advance() {
    const statuses = Object.values(this.connections);
    if (statuses.includes("opening")) return;
    if (this.phase === "starting" && this.hasFailedToStart) this.#close();
    if (this.phase === "starting") {
      const absent = (this.fakes > 0 ? ["queue"] : ["db", "queue"]).filter((name) => !this.connections[name]);
      for (const name of absent) this.connections[name] = "opening";
      if (absent.length === 0) this.#settle("open", { start: "resolved" });
    } else if (this.#isClosing() && !statuses.includes("open")) {
      this.#settle("disposed", {
        start: this.hasFailedToStart ? "failed" : "DISPOSED",
        dispose: this.hasFailedToClose ? "AggregateError" : "resolved",
      });
    }
  }

  #isClosing = () => this.phase.startsWith("dispos");

  #close() {
    if (!this.#isClosing()) this.phase = "disposing";
  }

  #settle(phase, results) {
    this.phase = phase;
    for (const call of this.calls) if (call.result === "pending") call.result = results[call.kind];
  }
}

const describeResult = (result) =>
  result.code ?? (result.errors ? "AggregateError" : (result.message ?? result));

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.code;
  }
}

async function check(App, events, phases) {
  const steps = createSteps();
  const app = create(App, { steps });
  const model = new Model();
  const [calls, controllers, fakes] = [[], [], []];
  const actions = {
    start() {
      controllers[calls.length] = new AbortController();
      calls.push(watch(start(app, { signal: controllers[calls.length].signal })));
      model.start();
    },
    dispose() {
      calls.push(watch(dispose(app)));
      model.dispose();
    },
    abort(choice) {
      if (calls.length === 0) return;
      controllers[choice % calls.length]?.abort();
      model.abort(choice % calls.length);
    },
    override() {
      const result = attempt(() => void fakes.push(override(app, { db: { label: "fake" } })));
      expect(result).to.equal(model.phase === "disposed" ? "DISPOSED" : undefined);
      model.fakes = fakes.length;
    },
    restore(choice) {
      fakes.splice(choice % (fakes.length || 1), 1)[0]?.restore();
      model.fakes = fakes.length;
    },
    async end(choice, fails) {
      const step = [...steps.waiting.keys()][choice % steps.waiting.size];
      if (!step) return;
      model.end(step, fails);
      await steps.end(step, fails && new Error("failed"));
    },
    fail: (choice) => actions.end(choice, true),
  };
  const take = async (name, choice) => {
    await actions[name](choice);
    await drain();
    model.advance();
    phases.add(`${name} to ${model.phase}`);
    expect(calls.map(({ result }) => describeResult(result))).to.deep.equal(
      model.calls.map(({ result }) => result),
    );
    expect(attempt(() => app.reader.db.label)).to.equal(model.read());
    const waiting = (verb) => [...steps.waiting.keys()].filter((step) => step.startsWith(verb));
    const opening = Object.keys(model.connections).filter((each) => model.connections[each] === "opening");
    expect(waiting("open")).to.have.members(opening.map((each) => `open ${each}`));
    expect(waiting("close").length, "finalizers under way").to.be.at.most(
      model.phase === "disposing" ? 1 : 0,
    );
  };
  for (const event of [...events, ["dispose"]]) await take(...event);
  while (steps.waiting.size > 0) await take("end", 0);
  expect(model.phase).to.equal("disposed");
  expect(new Set(steps.log).size, "each step ran once").to.equal(steps.log.length);
}

describeCompiled("the states of a module", ({ load }) => {
  it("follow the model in random interleavings", async () => {
    const { App } = await load(PROGRAM);
    const names = [
      "start",
      "start",
      "end",
      "end",
      "end",
      "fail",
      "dispose",
      "abort",
      "override",
      "restore",
      "restore",
    ];
    const events = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(5)), { maxLength: 16, size: "max" });
    const phases = new Set();
    await fc.assert(
      fc.asyncProperty(events, (drawn) => check(App, drawn, phases)),
      { seed: 7, numRuns: 2000 },
    );
    // A generator that stopped reaching these would make the test hollow.
    expect([...phases]).to.include.members([
      "end to open",
      "restore to starting",
      "abort to disposing",
      "fail to disposed",
      "start to disposing",
    ]);
  });
});
