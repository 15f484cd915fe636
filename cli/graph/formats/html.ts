import type { Graph } from "../model.js";
import { layOut } from "../page/layout.js";
import { explore } from "../page/script.js";
import { escape, toSvg } from "../page/svg.js";
import { FILLS, STROKES } from "./style.js";

const STYLE = `
* { box-sizing: border-box; }
body { margin: 0; height: 100vh; display: flex; flex-direction: column; font: 13px system-ui, sans-serif; color: #0f172a; background: #fff; }
header { display: flex; flex-wrap: wrap; gap: 6px 14px; align-items: center; padding: 8px 14px; border-bottom: 1px solid #cbd5e1; }
header span { display: flex; gap: 4px; align-items: center; }
header i { width: 13px; height: 13px; border: 1px solid #64748b; border-radius: 3px; }
header p { flex-basis: 100%; margin: 0; color: #475569; }
h1, h2, h3 { margin: 0; font-size: 14px; }
main { position: relative; flex: 1; min-height: 0; }
#graph { display: block; width: 100%; height: 100%; cursor: grab; user-select: none; touch-action: none; font-family: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
.module rect { fill: #64748b; fill-opacity: 0.06; stroke: #94a3b8; }
.module.scope rect { stroke-dasharray: 7 4; }
.module text { font-weight: bold; fill: #334155; }
.node { cursor: pointer; }
.node rect { stroke: #64748b; }
.node .type { font-size: 10px; fill: #475569; }
.edge { pointer-events: none; }
.edge path { fill: none; stroke-width: 1.2; }
.edge text { font-size: 10px; text-anchor: middle; dominant-baseline: middle; paint-order: stroke; stroke: #f6f7f8; stroke-width: 4; }
${Object.entries(STROKES)
  .map(
    ([kind, color]) =>
      `.${kind} path { stroke: ${color}; marker-end: url(#${kind}); } .${kind} text { fill: ${color}; }`,
  )
  .join("\n")}
.forwarded path { stroke-dasharray: 6 4; }
.lookup path { stroke-width: 2.6; }
.current path { stroke-dasharray: 9 3 2 3; }
.read path { stroke-dasharray: 2 3; stroke-width: 1.6; }
.far:not(.lit) { display: none; }
.focused .node:not(.lit), .focused .edge:not(.lit) { opacity: 0.15; }
.node.lit rect { stroke: #0f172a; stroke-width: 2; }
#details { position: absolute; top: 10px; right: 10px; width: 290px; max-height: calc(100% - 20px); padding: 12px; overflow: auto; overflow-wrap: anywhere; background: #fff; border: 1px solid #cbd5e1; border-radius: 8px; }
#details h3:not(:first-child) { margin-top: 12px; }
#details p { margin: 3px 0; }
#details button { display: block; width: 100%; padding: 3px 0; border: 0; background: none; font: inherit; text-align: left; color: #1d4ed8; cursor: pointer; }
#details small { margin-left: 8px; color: #475569; }`;

/** One page that needs no network. It shows the graph without its script too. */
export function toHtml(graph: Graph): string {
  const drawing = layOut(graph);
  const roots = graph.modules.filter(({ owner }) => owner === null).map(({ name }) => name);
  const title = escape(roots.length > 3 ? `${roots.length} modules` : roots.join(", "));
  const lifetimes = [...new Set(graph.nodes.map(({ lifetime }) => lifetime))].map(
    (lifetime) => `<span><i style="background: ${FILLS[lifetime]}"></i>${lifetime}</span>`,
  );
  const kinds = [...new Set(graph.edges.map(({ kind }) => kind))].map(
    (kind) =>
      `<span><svg width="34" height="12" class="edge ${kind}"><path d="M0,6H33"/></svg>${kind}</span>`,
  );
  const far = graph.edges.length - drawing.routes.length;
  const advice = `<p>${far} of ${graph.edges.length} edges go far, or to something that many use, and are hidden. Point at a node to see all of its own; click for a list. Scroll to zoom, drag to pan, double-click a module to fill the view.</p>`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}
</style>
<header>
<h1>${title}</h1>
<input id="search" type="search" placeholder="Find a provider" aria-label="Find a provider">
<button id="fit">Fit</button>
${[...lifetimes, ...kinds, ...(far > 0 ? [advice] : [])].join("\n")}
</header>
<main>
${toSvg(graph, drawing)}
<aside id="details" hidden></aside>
</main>
<script>(${explore.toString()})(JSON.parse(${JSON.stringify(JSON.stringify(graph)).replaceAll("<", "\\u003c")}));</script>
</html>`;
}
