#!/usr/bin/env node
import { createRequire } from "node:module";
import { type Command, readCommand } from "./arguments.js";
import { arrange, check } from "./check/index.js";
import { Failure } from "./failure.js";
import { withWiring } from "./project/index.js";

/** Gives what to print. What only some runs need is loaded late. */
async function run(command: Command): Promise<string> {
  switch (command.name) {
    case "help":
      return command.text;
    case "version":
      return `${(createRequire(import.meta.url)("reactor-di/package.json") as { version: string }).version}\n`;
    case "check": {
      const findings = arrange((await withWiring(command.project, check)).flat());
      if (findings.length === 0 && !command.isJson) return "";
      const { countOf, toJson, toText } = await import("./check/report.js");
      if (countOf(findings, "error") > 0) process.exitCode = 1;
      return command.isJson ? toJson(findings) : toText(findings, !!process.stdout.hasColors?.());
    }
    case "graph": {
      const { draw } = await import("./graph/index.js");
      return draw(command);
    }
  }
}

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  process.stdout.write(await run(readCommand(process.argv.slice(2))));
} catch (error) {
  const reason =
    error instanceof Failure
      ? error.message
      : `The command failed. If the cause below is not in your set-up, please report it.\n${(error as Error).stack}`;
  console.error(`reactor-di: ${reason}`);
  process.exitCode = 2;
}
