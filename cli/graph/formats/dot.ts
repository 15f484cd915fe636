import { captionOf, type EdgeKind, type Graph, subtitleOf, titleOf } from "../model.js";
import { indent, outline } from "./outline.js";
import { FILLS, STROKES } from "./style.js";

const LINES: Record<EdgeKind, string> = {
  injected: "style=solid",
  forwarded: "style=dashed",
  lookup: "style=bold",
  current: "style=dashed, arrowhead=empty",
  read: "style=solid, arrowhead=odot",
  builds: "style=solid, arrowhead=diamond",
};

/** Graphviz reads both backslashes and entities in a label. */
function label(...lines: string[]): string {
  const escaped = lines.map((line) =>
    line
      .replaceAll("&", "&amp;")
      .replaceAll(/["\\]/g, "\\$&")
      .replaceAll(/\p{Cc}/gu, " "),
  );
  return `label="${escaped.join("\\n")}"`;
}

export function toDot(graph: Graph): string {
  const { lines, ids } = outline(graph, {
    open: (id, group) => [
      `subgraph cluster_${id} {`,
      `graph [${label(titleOf(group))}, style="rounded${group.kind === "scope" ? ",dashed" : ""}"];`,
    ],
    node: (id, node) => `${id} [${label(node.name, subtitleOf(node))}, fillcolor="${FILLS[node.lifetime]}"];`,
    close: "}",
  });
  const edges = graph.edges.map((edge) => {
    const color = STROKES[edge.kind];
    const caption = captionOf(edge) && `, ${label(captionOf(edge))}, fontcolor="${color}"`;
    return `${ids.get(edge.from)} -> ${ids.get(edge.to)} [${LINES[edge.kind]}, color="${color}"${caption}];`;
  });
  const defaults = [
    `graph [rankdir=LR, fontname=Helvetica, fontsize=12, labeljust=l, color="#94a3b8"];`,
    `node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=11, color="#64748b"];`,
    `edge [fontname=Helvetica, fontsize=10, arrowsize=0.7];`,
  ];
  return ["digraph wiring {", ...indent([...defaults, ...lines, ...edges]), "}"].join("\n");
}
