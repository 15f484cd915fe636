import { choose, type Command, type Format } from "../arguments.js";
import { Failure } from "../failure.js";
import { findConfig } from "../project/config.js";
import { withSession } from "../session.js";
import { ownerChainOf } from "../wiring/instance.js";
import { GraphBuilder } from "./build.js";
import { toDot } from "./formats/dot.js";
import { toHtml } from "./formats/html.js";
import { toMermaid } from "./formats/mermaid.js";
import type { Graph } from "./model.js";

const WRITERS: Record<Format, (graph: Graph) => string> = {
  mermaid: toMermaid,
  dot: toDot,
  json: (graph) => JSON.stringify(graph, undefined, 2),
  html: toHtml,
};

export function draw({ project, module, format }: Command & { name: "graph" }): string {
  const builder = new GraphBuilder();
  const found = withSession(findConfig(project), (session) =>
    session.wirings().map((wiring) => {
      const isWanted = ({ classInfo }: { classInfo: { name: string } }): boolean =>
        (module ?? classInfo.name) === classInfo.name;
      builder.add(
        wiring,
        wiring.instances.filter((instance) => ownerChainOf(instance).some(isWanted)),
      );
      return wiring.instances.flatMap(({ classInfo }) => (classInfo.isModule ? [classInfo.name] : []));
    }),
  );
  const names = [...new Set(found.flat())];
  if (names.length === 0)
    throw new Failure("This project has no @module class to draw. Name another project with --project.");
  if (module !== undefined) choose("module in use named", module, names);
  return `${WRITERS[format](builder.graph)}\n`;
}
