import type * as t from "@babel/types";
import { groupBy } from "../../../maps.js";
import type { Comments } from "../../editing/comments.js";
import type { Editors } from "../../editing/editor.js";
import { cutStatement, insertAbove, insertBelow } from "../../editing/statements.js";
import { type MemberText, moduleClass } from "../../modules/module-class.js";
import { pascalCase } from "../../names.js";
import type { Block } from "../blocks.js";
import { ModuleWriter, type Shared } from "./module.js";
import type { Registrations } from "./registrations.js";

/** Writes a module for each block but the root's. Gives the root module's member for each. */
export function writeNestedModules(
  shared: Shared,
  editors: Editors,
  registrations: Registrations,
): Map<Block, MemberText & { name: string }> {
  const { plan, members } = shared;
  const { layout, graph, survey } = plan;
  const root = editors.of(layout.root.file);
  const byBlock = groupBy(
    members.providers.filter((each) => !graph.scopeOnly.has(each)),
    (each) => plan.blockOf(each),
  );
  const loadComments = removeLoads(
    editors,
    [layout.root, ...layout.nested].filter((block) => registrations.removesWrapper(block)),
  );
  const written = new Map<Block, MemberText & { name: string }>();

  for (const block of layout.nested) {
    const { file, wrapper } = block;
    const editor = editors.of(file);
    const providers = byBlock.get(block) ?? [];
    const statement = file.topStatementOf(
      wrapper?.declared.node ?? survey.sites.get(block.providers.at(-1)!)!.statement,
    );
    const isGoing = registrations.removesWrapper(block);
    registrations.cut(block);
    if (isGoing) editors.removeExportsOf(wrapper!.declared);
    if (providers.length === 0) {
      if (isGoing) cutStatement(editor, statement);
      continue;
    }

    const feature =
      block.label.replace(
        /^(register|bind|configure|setup|create)(?=[A-Z])|(Container)?(Module|Bindings)$/g,
        "",
      ) || block.label;
    const name = members.names.of(block, feature, `${feature} module`);
    const className = editor.freeName(`${pascalCase(feature)}Module`, `${pascalCase(feature)}Services`);
    const module = new ModuleWriter(shared, editor, new Set(providers.map((each) => members.nameOf(each))));
    const own = providers.map((each) => registrations.memberOf(module, each));
    const text = moduleClass(editor, `export class ${className}`, [...module.lookups(), ...own]);
    if (isGoing) editor.text.replace(statement, text);
    else if (wrapper) insertAbove(editor, statement, text);
    else insertBelow(editor, statement, text);
    const type = root.importNew(file, className, true);
    written.set(block, {
      name,
      text: `declare ${name}: ${type}${root.style.end}`,
      comments: loadComments.get(block),
    });
  }
  return written;
}

/** Removes the calls that ran the blocks which are going. Gives their comments. */
function removeLoads(editors: Editors, blocks: readonly Block[]): Map<Block, Comments> {
  const comments = new Map<Block, Comments>();
  for (const [call, loaded] of groupBy(blocks, ({ wrapper }) => wrapper!.call)) {
    const { reference, statement } = loaded[0]!.wrapper!;
    const editor = editors.of(reference.file);
    const removed = new Set<t.Node>(loaded.map(({ wrapper }) => wrapper!.reference.node));
    if (removed.has(call.callee) || removed.size === call.arguments.length)
      comments.set(loaded[0]!, cutStatement(editor, statement));
    else editor.text.removeItems(call.arguments, removed);
  }
  return comments;
}
