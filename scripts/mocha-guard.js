import { say } from "./shell.js";

// If its worker processes end early, a parallel mocha has nothing left to wait for, and exits with 0.

let isOver = false;

export function mochaGlobalSetup() {
  process.on("exit", () => {
    if (isOver) return;
    say("The tests ended before all had run. See the last error above.");
    process.exitCode = 1;
  });
}

export function mochaGlobalTeardown() {
  isOver = true;
}

// Vite's build sets NODE_ENV, which would shorten the error messages that later tests in the same process expect.
const { NODE_ENV } = process.env;

export const mochaHooks = {
  afterEach() {
    if (NODE_ENV === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = NODE_ENV;
  },
};
