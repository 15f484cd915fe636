import { captionOf, type EdgeKind, type Graph, subtitleOf, titleOf } from "../model.js";
import { indent, outline } from "./outline.js";
import { FILLS } from "./style.js";

const ARROWS: Record<EdgeKind, string> = {
  injected: "-->",
  forwarded: "-.->",
  lookup: "==>",
  current: "-.->",
  read: "--o",
  builds: "-->",
};

/** Mermaid reads markup, Markdown and its own directives in a label, so all but plain text is an entity. */
function escape(text: string): string {
  return text.replaceAll(/[^\p{L}\p{N} .,:()·…]/gu, (character) => `#${character.codePointAt(0)};`);
}

export function toMermaid(graph: Graph): string {
  const { lines, ids } = outline(graph, {
    open: (id, group) => [`subgraph ${id}["${escape(titleOf(group))}"]`],
    node: (id, node) => `${id}["${escape(node.name)}<br>${escape(subtitleOf(node))}"]:::${node.lifetime}`,
    close: "end",
  });
  const edges = graph.edges.map((edge) => {
    const caption = captionOf(edge) && `|"${escape(captionOf(edge))}"|`;
    return `${ids.get(edge.from)} ${ARROWS[edge.kind]}${caption} ${ids.get(edge.to)}`;
  });
  const styles = [...new Set(graph.nodes.map(({ lifetime }) => lifetime))].map(
    (lifetime) => `classDef ${lifetime} fill:${FILLS[lifetime]},stroke:#64748b,color:#0f172a`,
  );
  return ["flowchart LR", ...indent([...lines, ...edges, ...styles])].join("\n");
}
