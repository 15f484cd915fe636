import { groupBy } from "../../maps.js";
import { containerOf, type Graph, type Group, type Node } from "../model.js";

/** How a text format writes the parts of a graph. Ids are short and safe, whatever the names are. */
export interface Syntax {
  open(id: string, group: Group): readonly string[];
  node(id: string, node: Node): string;
  readonly close: string;
}

/** The lines of every group with what it contains, and the short id of each node. */
export function outline(
  { modules, nodes }: Graph,
  syntax: Syntax,
): { lines: string[]; ids: Map<string, string> } {
  const ids = new Map([...modules, ...nodes].map(({ id }, index) => [id, `n${index}`]));
  const groupsIn = groupBy(modules, containerOf);
  const nodesIn = groupBy(nodes, ({ module }) => module);
  const linesIn = (container: string | undefined): string[] =>
    (groupsIn.get(container) ?? []).flatMap((group) => {
      const [head, ...settings] = syntax.open(ids.get(group.id)!, group);
      const members = (nodesIn.get(group.id) ?? []).map((node) => syntax.node(ids.get(node.id)!, node));
      return [head!, ...indent([...settings, ...members, ...linesIn(group.id)]), syntax.close];
    });
  return { lines: linesIn(undefined), ids };
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
