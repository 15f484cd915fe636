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
    }
  | {
      readonly name: "rename";
      readonly project: string | undefined;
      /** Each as `Class.member`, or as `file:Class.member`. */
      readonly members: readonly string[];
      readonly newName: string;
      readonly shouldWrite: boolean;
    }
  | { readonly name: "migrate"; readonly project: string | undefined; readonly shouldWrite: boolean };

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

const RENAME_HELP = `Usage: reactor-di rename <Module.member>... <newName> [options]

Renames a provider and everything that injects it, and prints the diff.
Changes nothing, and exits with 2, if the new name would change the wiring.

      --write           save the changes instead of printing them
${COMMON_HELP}
`;

const MIGRATE_HELP = `Usage: reactor-di migrate [folder] [options]

Moves a project from tsyringe, InversifyJS or NestJS, and prints the diff.
Lists what it leaves with the old injector, and why.

      --write           save the changes instead of printing them
${COMMON_HELP}
`;

/** Each command's help, and the options that it takes besides the common ones. */
const COMMANDS = {
  check: { help: CHECK_HELP, options: ["json", "strict", "verbose", "watch"] },
  graph: { help: GRAPH_HELP, options: ["format"] },
  rename: { help: RENAME_HELP, options: ["write"] },
  migrate: { help: MIGRATE_HELP, options: ["write"] },
};

type CommandName = keyof typeof COMMANDS;

const NAMES = Object.keys(COMMANDS) as CommandName[];

const HELP = NAMES.map((name) => COMMANDS[name].help).join("\n");

const OPTIONS = {
  project: { type: "string", short: "p" },
  json: { type: "boolean" },
  strict: { type: "boolean" },
  verbose: { type: "boolean" },
  watch: { type: "boolean", short: "w" },
  format: { type: "string", short: "f" },
  write: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export function readCommand(args: string[]): Command {
  const { values, positionals } = split(args);
  const { project, json, strict, verbose, watch, format, write } = values;
  const [given, ...operands] = positionals;
  if (values.version) return { name: "version" };
  if (values.help)
    return {
      name: "help",
      text: Object.hasOwn(COMMANDS, given ?? "") ? COMMANDS[given as CommandName].help : HELP,
    };
  if (given === undefined) throw new Failure(`Name a command.\n\n${HELP.trimEnd()}`);
  const name = choose("command", given, NAMES);
  refuseOtherOptions(name, Object.keys(values));

  switch (name) {
    case "check":
      if (operands.length > 0)
        throw new Failure(
          `check reads a whole project. Leave out "${operands[0]}", or name a project with --project.`,
        );
      return { name, project, isJson: !!json, isStrict: !!strict, isVerbose: !!verbose, isWatching: !!watch };
    case "graph":
      if (operands.length > 1)
        throw new Failure(`graph draws one module, or all. Leave out "${operands[1]}".`);
      return { name, project, module: operands[0], format: choose("format", format ?? FORMATS[0], FORMATS) };
    case "rename":
      if (operands.length < 2)
        throw new Failure(
          `rename needs a member and its new name, as in "reactor-di rename App.db database".`,
        );
      return {
        name,
        project,
        members: operands.slice(0, -1),
        newName: operands.at(-1)!,
        shouldWrite: !!write,
      };
    case "migrate":
      if (operands.length > (project === undefined ? 1 : 0))
        throw new Failure(`migrate reads one project. Leave out "${operands.at(-1)}".`);
      return { name, project: project ?? operands[0], shouldWrite: !!write };
  }
}

function refuseOtherOptions(name: CommandName, options: readonly string[]): void {
  for (const option of options) {
    const commands = NAMES.filter((each) => COMMANDS[each].options.includes(option));
    if (commands.length === 0 || commands.includes(name)) continue;
    if (name === "check" && option === "format")
      throw new Failure("check has no --format. For JSON, pass --json.");
    if (name === "graph" && option === "json") throw new Failure("graph has no --json. Pass --format json.");
    throw new Failure(`${name} has no --${option}, which is for ${commands.join(" and ")}. Leave it out.`);
  }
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

/** Returns `given` if it is one of the choices. Otherwise fails, and suggests the closest. */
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
