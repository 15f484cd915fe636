import { Graph as DagreGraph, layout, type Point } from "@dagrejs/dagre";
import { groupBy } from "../../maps.js";
import {
  captionOf,
  containerOf,
  type Edge,
  type Graph,
  type Group,
  type Node,
  subtitleOf,
  titleOf,
} from "../model.js";

// A small graph is laid out as a whole. In a large one, long edges and edges to widely used nodes would hide
// everything else. So each module is laid out as separate clusters, called islands here. An edge between
// islands gets no route, and the page draws it only for the node under the pointer.

const MAX_WHOLE = 40;
const MAX_ISLAND = 30;
const MAX_USERS = 8;
const NODE_HEIGHT = 40;
const GAP = 24;
/** The ratio of a typical screen's width to its height. */
const ASPECT = 1.6;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly groups: readonly (Box & { group: Group; title: string })[];
  readonly nodes: readonly (Box & { node: Node })[];
  readonly routes: readonly { edge: Edge; points: Point[]; caption: Point }[];
}

export function layOut(graph: Graph): Drawing {
  if (graph.nodes.length <= MAX_WHOLE) return layOutWhole(graph);
  const moduleOf = new Map(graph.nodes.map(({ id, module }) => [id, module]));
  const inner = graph.edges.filter(({ from, to }) => moduleOf.get(from) === moduleOf.get(to));
  const edgesIn = groupBy(inner, ({ to }) => moduleOf.get(to));
  const nodesIn = groupBy(graph.nodes, ({ module }) => module);
  const groups = new Map(graph.modules.map((group) => [group.id, group]));
  const pathOf = (group: Group): string => {
    const owner = group.owner === null ? undefined : groups.get(group.owner);
    return owner ? `${pathOf(owner)} › ${titleOf(group)}` : titleOf(group);
  };
  return pack(
    graph.modules.map((group) => {
      const islands = islandsOf(nodesIn.get(group.id) ?? [], edgesIn.get(group.id) ?? []);
      return frame(group, pathOf(group), pack(islands.map(layOutWhole), GAP));
    }),
    GAP,
  );
}

/** Splits a module into islands that are small enough to read. A node with few consumers stays with them. */
function islandsOf(nodes: readonly Node[], edges: readonly Edge[]): Graph[] {
  const islandOf = new Map(nodes.map((node) => [node.id, [node]]));
  const byUsers = [...groupBy(edges, ({ to }) => to).values()].toSorted((a, b) => a.length - b.length);
  const routed = byUsers.filter(({ length }) => length <= MAX_USERS).flat();
  for (const { from, to } of routed) {
    const [near, far] = [islandOf.get(from)!, islandOf.get(to)!];
    if (near === far || near.length + far.length > MAX_ISLAND) continue;
    near.push(...far);
    for (const { id } of far) islandOf.set(id, near);
  }
  const inner = routed.filter(({ from, to }) => islandOf.get(from) === islandOf.get(to));
  const edgesOn = groupBy(inner, ({ to }) => islandOf.get(to));
  return [...new Set(islandOf.values())].map((island) => ({
    modules: [],
    nodes: island,
    edges: edgesOn.get(island) ?? [],
  }));
}

/** Estimates the width of a text. That is possible without font metrics, because the page uses a monospace font. */
function widthOf(text: string, fontSize: number): number {
  const wide = text.match(/[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu)?.length ?? 0;
  return Math.ceil((text.length + wide) * fontSize * 0.61);
}

function layOutWhole({ modules, nodes, edges }: Graph): Drawing {
  const dagre = new DagreGraph({ compound: true, multigraph: true });
  // The title of a module needs room above what is in it.
  const spacing = modules.length > 0 ? { nodesep: 26, edgesep: 24 } : { nodesep: 12, edgesep: 10 };
  dagre.setGraph({ rankdir: "LR", ranksep: 50, ...spacing });
  // Dagre keeps its nodes in plain objects, where a user's name could be `__proto__`.
  const keys = new Map([...modules, ...nodes].map(({ id }, index) => [id, `n${index}`]));
  const key = (id: string): string => keys.get(id)!;
  for (const group of modules)
    dagre.setNode(key(group.id), { width: widthOf(titleOf(group), 13) + GAP, height: NODE_HEIGHT });
  for (const group of modules) {
    const container = containerOf(group);
    if (container !== undefined) dagre.setParent(key(group.id), key(container));
  }
  for (const node of nodes) {
    const width = Math.max(widthOf(node.name, 13), widthOf(subtitleOf(node), 10)) + 16;
    dagre.setNode(key(node.id), { width, height: NODE_HEIGHT });
    if (keys.has(node.module)) dagre.setParent(key(node.id), key(node.module));
  }
  for (const [index, edge] of edges.entries()) {
    const size = captionOf(edge) ? { width: widthOf(captionOf(edge), 10), height: 12, labelpos: "c" } : {};
    dagre.setEdge(key(edge.from), key(edge.to), size, String(index));
  }
  layout(dagre);

  const boxOf = (id: string): Box => {
    const { x, y, width, height } = dagre.node(key(id)) as Box;
    return { x: x - width / 2, y: y - height / 2, width, height };
  };
  const { width, height } = dagre.graph() as Box;
  return {
    width,
    height,
    groups: modules.map((group) => ({ group, title: titleOf(group), ...boxOf(group.id) })),
    nodes: nodes.map((node) => ({ node, ...boxOf(node.id) })),
    routes: edges.map((edge, index) => {
      const route = dagre.edge(key(edge.from), key(edge.to), String(index)) as Partial<Point> & {
        points: Point[];
      };
      return {
        edge,
        points: fromSideToSide(boxOf(edge.from), route.points, boxOf(edge.to)),
        caption: { x: route.x ?? 0, y: route.y ?? 0 },
      };
    }),
  };
}

/** Dagre aims at a node's middle, so a steep line would pass behind the nodes above it. */
function fromSideToSide(from: Box, points: Point[], to: Box): Point[] {
  if (from.x >= to.x) return points;
  const level = (box: Box, { y }: Point): number => Math.min(Math.max(y, box.y + 8), box.y + box.height - 8);
  const start = { x: from.x + from.width, y: level(from, points[0]!) };
  const end = { x: to.x, y: level(to, points.at(-1)!) };
  return [start, { ...start, x: start.x + 14 }, ...points.slice(1, -1), { ...end, x: end.x - 18 }, end];
}

function frame(group: Group, title: string, content: Drawing): Drawing {
  const width = Math.max(content.width, widthOf(title, 13)) + GAP;
  const height = content.height + 2 * GAP;
  return {
    ...move(content, GAP / 2, 1.5 * GAP),
    width,
    height,
    groups: [{ group, title, x: 0, y: 0, width, height }],
  };
}

/** Places drawings side by side in rows, the tallest first, to fill about the shape of a screen. */
function pack(drawings: readonly Drawing[], gap: number): Drawing {
  const area = drawings.reduce((sum, each) => sum + (each.width + gap) * (each.height + gap), 0);
  const limit = Math.max(Math.sqrt(area * ASPECT) * 1.15, ...drawings.map((each) => each.width));
  let [x, y, width, height] = [0, 0, 0, 0];
  const placed = drawings
    .toSorted((a, b) => b.height - a.height)
    .map((drawing) => {
      if (x + drawing.width > limit) [x, y] = [0, height + gap];
      const moved = move(drawing, x, y);
      width = Math.max(width, x + drawing.width);
      height = Math.max(height, y + drawing.height);
      x += drawing.width + gap;
      return moved;
    });
  return {
    width,
    height,
    groups: placed.flatMap(({ groups }) => groups),
    nodes: placed.flatMap(({ nodes }) => nodes),
    routes: placed.flatMap(({ routes }) => routes),
  };
}

function move(drawing: Drawing, right: number, down: number): Drawing {
  const shift = <T extends Point>(item: T): T => ({ ...item, x: item.x + right, y: item.y + down });
  return {
    ...drawing,
    groups: drawing.groups.map(shift),
    nodes: drawing.nodes.map(shift),
    routes: drawing.routes.map(({ edge, points, caption }) => ({
      edge,
      points: points.map(shift),
      caption: shift(caption),
    })),
  };
}
