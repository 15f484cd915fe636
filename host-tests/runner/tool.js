import { expect } from "chai";
import { DIAGNOSTIC, GREETING, MISTAKE, THROWING, THROWN_AT } from "./project.js";

/**
 * What every tool must do with `host-tests/sources`. `build` is a list of lines, which is empty for a tool
 * that compiles as it runs. `symbolicate` is for a tool that maps a stack trace afterwards.
 * `options` are those of `project.run`.
 */
export function itCompiles(project, { build = [], run, symbolicate = (trace) => trace, ...options }) {
  const runAll = async (lines) => {
    for (const line of lines) await project().run(line, options);
  };

  it("gives a program that runs", async () => {
    await runAll(build);
    expect(await project().run(run, options)).to.equal(GREETING);
    expect(project().has(".swc")).to.equal(false);
  });

  it("shows the user's line in a stack trace", async () => {
    const output = await project().whileEdited(THROWING, async () => {
      await runAll(build);
      return project().fail(run, options);
    });
    expect(await symbolicate(output)).to.match(THROWN_AT);
  });

  it("stops at a mistake", async () => {
    const output = await project().whileEdited(MISTAKE, () => project().fail(build[0] ?? run, options));
    expect(output).to.include(DIAGNOSTIC).and.include("greeter.ts");
  });
}

/** What every watch mode must do. `line` builds and runs the program, and does so again after each edit. */
export function itFollowsEdits(project, line, options) {
  it("follows edits in watch mode, and recovers from a mistake", async () => {
    const watcher = project().start(line, options);
    try {
      await watcher.printsAndWatches(GREETING);
      await project().whileEdited(MISTAKE, () => watcher.printsAndWatches(DIAGNOSTIC));
      await watcher.printsAndWatches(GREETING);
      await project().whileEdited(["src/greeter.ts", "Hello from", "Edited at"], () =>
        watcher.printsAndWatches(GREETING.replace("Hello from", "Edited at")),
      );
    } finally {
      await watcher.stop();
    }
  });
}
