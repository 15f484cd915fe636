#!/usr/bin/env node
import { createRequire } from "node:module";
import { type Command, readCommand } from "./arguments.js";
import { Failure } from "./failure.js";

/** Runs a command and returns its output. Each command's code is loaded only when it is needed. */
async function run(command: Command): Promise<string> {
  switch (command.name) {
    case "help":
      return command.text;
    case "version":
      return `${(createRequire(import.meta.url)("reactor-di/package.json") as { version: string }).version}\n`;
    case "check": {
      const { checkOnce, watch } = await import("./check/command.js");
      return command.isWatching ? watch(command) : checkOnce(command);
    }
    case "graph": {
      const { draw } = await import("./graph/index.js");
      return draw(command);
    }
    case "rename": {
      const { rename } = await import("./rename/command.js");
      return rename(command);
    }
    case "migrate": {
      const { migrate } = await import("./migrate/index.js");
      return migrate(command);
    }
  }
}

// A reader such as `head` may close the pipe early.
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
