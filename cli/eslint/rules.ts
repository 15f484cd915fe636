import { resolve } from "node:path";
import { PACKAGE } from "../../babel-plugin/src/options.js";
import type { Finding, Fix, Severity } from "../check/finding.js";
import { Failure } from "../failure.js";
import { isOwnCode, normalPath } from "../paths.js";
import { shownSite, type Site } from "../source/site.js";
import type { Rule } from "./plugin.js";
import { findingsFor } from "./sessions.js";

interface Context {
  readonly cwd: string;
  readonly filename: string;
  /** It differs from `filename` for a block that a processor cut out of a file, such as a Markdown page. */
  readonly physicalFilename?: string;
  readonly options: readonly [{ readonly warnings?: boolean }?];
  readonly settings: { readonly "reactor-di"?: { readonly project?: unknown } };
  readonly sourceCode: { readonly text: string; readonly ast: object };
  report(problem: object): void;
}

const START = { line: 1, column: 0 };

export const wiring: Rule = {
  meta: {
    type: "problem",
    hasSuggestions: true,
    docs: { description: "Find what `reactor-di check` finds, as you type" },
    schema: [{ type: "object", properties: { warnings: { type: "boolean" } }, additionalProperties: false }],
  },
  create: (context: Context) => ({
    Program: () => lint(context, context.options[0]?.warnings === false ? ["error"] : ["error", "warning"]),
  }),
};

export const wiringWarnings: Rule = {
  meta: { ...wiring.meta, docs: { description: "Find only the warnings of `reactor-di check`" }, schema: [] },
  create: (context: Context) => ({ Program: () => lint(context, ["warning"]) }),
};

function lint(context: Context, severities: readonly Severity[]): void {
  const path = normalPath(resolve(context.cwd, context.filename));
  const { text } = context.sourceCode;
  const isBlock = (context.physicalFilename ?? context.filename) !== context.filename;
  if (isBlock || !isOwnCode(path)) return;
  let findings: readonly Finding[] | undefined;
  try {
    findings = findingsFor(path, text, projectOf(context), context.sourceCode.ast);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    // The failure is reported only in files that use reactor-di.
    if (severities.includes("error") && text.includes(PACKAGE)) report(context, error.message);
    return;
  }
  if (
    !findings &&
    severities.includes("warning") &&
    text.includes(PACKAGE) &&
    /^\s*(export )?@(module|component|lawOfDemeter)\b/m.test(text)
  )
    report(
      context,
      "The wiring of this file is not checked, because no tsconfig.json includes it. Add it to one.",
    );

  for (const finding of findings?.filter(({ severity }) => severities.includes(severity)) ?? []) {
    const { code, message, remedy, site, builders, fix } = finding;
    if (site.source.path === path) report(context, `${code}: ${message} ${remedy}`, site, fix);
    for (const builder of builders.filter(({ source }) => source.path === path))
      report(context, `${code}: ${message} See ${shownSite(site)}.`, builder);
  }
}

function projectOf({ settings, cwd }: Context): string | undefined {
  const project = settings["reactor-di"]?.project;
  if (project === undefined || typeof project === "string") return project && resolve(cwd, project);
  throw new Failure(`The setting "reactor-di".project is no string. Give it the path of a tsconfig.json.`);
}

/** The text is passed as data, because a linter would fill in any `{{ }}` among the user's names. */
function report(context: Context, text: string, site?: Site, fix?: Fix): void {
  const loc = site
    ? {
        start: { line: site.line, column: site.column - 1 },
        end: { line: site.endLine, column: site.endColumn - 1 },
      }
    : { start: START, end: START };
  const suggest = fix && {
    desc: fix.title,
    fix: () =>
      fix.edits.map(({ start, end, text: replacement }) => ({ range: [start, end], text: replacement })),
  };
  context.report({ message: "{{ text }}", data: { text }, loc, ...(suggest && { suggest: [suggest] }) });
}
