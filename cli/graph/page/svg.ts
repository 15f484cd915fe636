import type { Point } from "@dagrejs/dagre";
import { FILLS, STROKES } from "../formats/style.js";
import { captionOf, type Edge, type Graph, subtitleOf } from "../model.js";
import type { Box, Drawing } from "./layout.js";

export function escape(text: string): string {
  return text.replaceAll(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const pair = ({ x, y }: Point): string => `${Math.round(x)},${Math.round(y)}`;
const rect = ({ width, height }: Box, more: string): string =>
  `<rect width="${Math.round(width)}" height="${Math.round(height)}" ${more}/>`;

/** Nodes and edges carry their positions in the graph's lists, by which the page's script knows them. */
export function toSvg(graph: Graph, { width, height, groups, nodes, routes }: Drawing): string {
  const boxes = new Map(nodes.map((box) => [box.node.id, box]));
  const routed = new Map(routes.map((route) => [route.edge, route]));
  const markers = Object.entries(STROKES).map(
    ([kind, color]) =>
      `<marker id="${kind}" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0,0L10,5L0,10z" fill="${color}"/></marker>`,
  );
  const frames = groups.map(
    (box) =>
      `<g class="module ${box.group.kind}" transform="translate(${pair(box)})">${rect(box, `rx="8"`)}<text x="10" y="15">${escape(box.title)}</text></g>`,
  );
  const lines = graph.edges.map((edge, index) => {
    const route = routed.get(edge);
    const path = route
      ? curveThrough(route.points)
      : arcBetween(boxes.get(edge.from)!, boxes.get(edge.to)!, edge);
    const caption = route && captionOf(edge);
    const text = caption
      ? `<text transform="translate(${pair(route.caption)})">${escape(caption)}</text>`
      : "";
    return `<g class="edge ${edge.kind}${route ? "" : " far"}" data-edge="${index}"><path d="${path}"/>${text}</g>`;
  });
  const cards = graph.nodes.map((node, index) => {
    const box = boxes.get(node.id)!;
    return `<g class="node" data-node="${index}" tabindex="0" transform="translate(${pair(box)})">${rect(box, `rx="5" fill="${FILLS[node.lifetime]}"`)}<text x="8" y="17">${escape(node.name)}</text><text class="type" x="8" y="32">${escape(subtitleOf(node))}</text></g>`;
  });
  const parts = [`<defs>${markers.join("")}</defs>`, ...frames, ...lines, ...cards];
  return `<svg id="graph" viewBox="-20 -20 ${Math.ceil(width) + 40} ${Math.ceil(height) + 40}">\n${parts.join("\n")}\n</svg>`;
}

function curveThrough([first, ...rest]: readonly Point[]): string {
  const middle = (a: Point, b: Point): Point => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const bends = rest.slice(0, -1).map((point, index) => {
    const next = rest[index + 1]!;
    return `Q${pair(point)} ${pair(index === rest.length - 2 ? next : middle(point, next))}`;
  });
  return `M${pair(first!)}${bends.join("") || `L${pair(rest[0]!)}`}`;
}

/** Edges of different kinds between two nodes are set apart. */
function arcBetween(from: Box, to: Box, { kind }: Edge): string {
  const offset = 8 + 8 * Object.keys(STROKES).indexOf(kind);
  const start = { x: from.x + from.width, y: from.y + offset };
  const end = { x: to.x, y: to.y + offset };
  return `M${pair(start)}C${pair({ ...start, x: start.x + 90 })} ${pair({ ...end, x: end.x - 90 })} ${pair(end)}`;
}
