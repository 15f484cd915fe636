import { parseArgs } from "node:util";
import { Failure } from "./failure.js";
import { closestName } from "./typos.js";

const FORMATS = ["mermaid", "dot", "json", "html"] as const;

export type Format = (typeof FORMATS)[number];

export type Command =
  | { readonly name: "help"; readonly text: string }
  | { readonly name: "version" }
  | {
      readonly name: "check";
      readonly project: string | undefined;
      readonly isJson: boolean;
      readonly isStrict: boolean;
      readonly isVerbose: boolean;
      readonly isWatching: boolean;
    }
  | {
      readonly name: "graph";
      readonly project: string | undefined;
      readonly module: string | undefined;
      readonly format: Format;
    };

const COMMON_HELP = `  -p, --project <path>  a tsconfig.json or its folder (default: the nearest one)
  -h, --help            show this text
  -v, --version         show the version`;

const CHECK_HELP = `Usage: reactor-di check [options]

Finds wiring mistakes in a whole project, without running it.
Exits with 0 if there is no error, 1 if there is one, and 2 if it could not run.

      --json            print the findings as JSON
      --strict          exit with 1 on a warning too
      --verbose         list what could not be judged
  -w, --watch           report again whenever a file changes
${COMMON_HELP}
`;

const GRAPH_HELP = `Usage: reactor-di graph [Module] [options]

Prints the wiring of one module, or of all, as a graph.

  -f, --format <name>   ${FORMATS.join(", ")} (default: ${FORMATS[0]})
${COMMON_HELP}
`;

const HELP = `${CHECK_HELP}\n${GRAPH_HELP}`;

const OPTIONS = {
  project: { type: "string", short: "p" },
  json: { type: "boolean" },
  strict: { type: "boolean" },
  verbose: { type: "boolean" },
  watch: { type: "boolean", short: "w" },
  format: { type: "string", short: "f" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export function readCommand(args: string[]): Command {
  const { values, positionals } = split(args);
  const { project, json, strict, verbose, watch, format } = values;
  const [name, ...operands] = positionals;
  if (values.version) return { name: "version" };
  if (values.help)
    return { name: "help", text: name === "check" ? CHECK_HELP : name === "graph" ? GRAPH_HELP : HELP };
  if (name === undefined) throw new Failure(`Name a command.\n\n${HELP.trimEnd()}`);

  if (choose("command", name, ["check", "graph"]) === "check") {
    if (format !== undefined) throw new Failure("check has no --format. For JSON, pass --json.");
    if (operands.length > 0)
      throw new Failure(
        `check reads a whole project. Leave out "${operands[0]}", or name a project with --project.`,
      );
    return {
      name: "check",
      project,
      isJson: !!json,
      isStrict: !!strict,
      isVerbose: !!verbose,
      isWatching: !!watch,
    };
  }
  if (json) throw new Failure("graph has no --json. Pass --format json.");
  const stray = (["strict", "verbose", "watch"] as const).find((flag) => values[flag]);
  if (stray) throw new Failure(`graph has no --${stray}, which is for check. Leave it out.`);
  if (operands.length > 1) throw new Failure(`graph draws one module, or all. Leave out "${operands[1]}".`);
  return {
    name: "graph",
    project,
    module: operands[0],
    format: choose("format", format ?? FORMATS[0], FORMATS),
  };
}

function split(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const [problem] = (error as Error).message.split(/\.\s/);
    throw new Failure(`${problem}. Run "reactor-di --help" for the options.`);
  }
}

/** `given`, if it is one of the choices. */
export function choose<Choice extends string>(
  what: string,
  given: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((each) => each === given);
  if (choice !== undefined) return choice;
  const match = closestName(given, [new Map(choices.map((each) => [each, each]))]);
  throw new Failure(
    `There is no ${what} "${given}". ${match ? `Did you mean ${match}?` : `Name one of: ${choices.join(", ")}.`}`,
  );
}
