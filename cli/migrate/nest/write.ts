import type * as t from "@babel/types";
import { keyOf } from "../../../babel-plugin/src/syntax.js";
import { itemsOf } from "../code/expressions.js";
import type { Located } from "../code/file.js";
import type { Editor } from "../editing/editor.js";
import { commentsAt, insertAbove } from "../editing/statements.js";
import { indented, listText } from "../editing/style.js";
import type { Provider } from "../model.js";
import { camelCase, pascalCase } from "../names.js";
import { tokenText } from "../tokens.js";
import { PACKAGE } from "./dialect.js";
import type { NestModule } from "./modules.js";
import type { Mount } from "./mount.js";
import { isRepeatable, type Suppliers } from "./suppliers.js";

const ADAPTER = "reactor-di/nest";

/** Declares the mount above a Nest module, which imports it in place of the moved providers. */
export function mountInModule(
  module: NestModule,
  mount: Mount,
  moved: readonly Provider[],
  suppliers: Suppliers,
): void {
  const { editor, context } = mount;
  const { style, file } = editor;
  const { name: moduleName, node: moduleClass } = module.declared!;
  const feature = moduleName === "default" ? "app" : moduleName.replace(/(?<=.)Module$/, "");
  const className = editor.freeName(`${pascalCase(feature)}Services`);
  const variable = editor.freeName(`${camelCase(feature)}Services`);
  const taken = mount.takenTokens();

  const fromHere = taken.filter(({ key }) => module.byToken.has(key));
  const needed = new Set(
    taken.filter((each) => !fromHere.includes(each)).flatMap((token) => suppliers.of(module, token)),
  );
  // A dynamic module is a new one at each call, so the two must share it. Those before it keep their turn.
  const lastShared = module.imports.findLastIndex(
    (each) => needed.has(each) && !isRepeatable(context.code, each),
  );
  const constants = new Map(
    module.imports
      .slice(0, lastShared + 1)
      .filter((each) => !isRepeatable(context.code, each))
      .map((each) => [each, hoist(editor, each)]),
  );
  const imports = module.imports
    .filter((each) => needed.has(each))
    .map((each) => constants.get(each)?.use ?? editor.copy(each));
  if (fromHere.length > 0) imports.push(`${editor.ours("forwardRef", PACKAGE)}(() => ${moduleName})`);

  const movedKeys = new Set(moved.map(({ token }) => token.key));
  const unexported = module.exports
    .filter(({ token }) => token && movedKeys.has(token.key))
    .map(({ at }) => at.node);
  // Nest starts global modules first and stops them last, and the services must keep that place.
  const options = [
    ...(module.isGlobal && unexported.length > 0 ? ["global: true"] : []),
    ...(imports.length > 0 ? [`imports: ${listText(style, "[]", imports)}`] : []),
    ...mount.options(),
  ];
  const call = `const ${variable} = ${editor.ours("mount", ADAPTER)}(${className}, ${listText(style, "{}", options)})${style.end}`;
  const declarations = [...constants.values()].map(({ declaration }) => declaration).join("\n");
  insertAbove(
    editor,
    file.topStatementOf(moduleClass),
    [declarations, mount.declaration(className), call].filter(Boolean).join("\n\n"),
  );

  const exported = new Set(module.exports.map(({ token }) => token?.key));
  const newExports = [
    ...(unexported.length > 0 ? [variable] : []),
    ...fromHere.filter(({ key }) => !exported.has(key)).map((token) => tokenText(editor, token)),
  ];
  editLists(editor, module.at.node, {
    imports: { added: [variable] },
    providers: { removed: moved.map(({ at }) => at.node), movesComments: true },
    exports: { removed: unexported, added: newExports },
  });
}

/** Makes the lists of a testing module the options of a mount, so that its components find the fakes beside them. */
export function mountInTest(module: NestModule, mount: Mount, moved: readonly Provider[]): void {
  const { editor } = mount;
  const { text, file, style } = editor;
  const { node } = module.at;
  const className = editor.freeName("TestedServices");
  insertAbove(editor, file.topStatementOf(node), mount.declaration(className));

  const removed = new Set(moved.map(({ at }) => at.node));
  const options = node.properties.flatMap((property) => {
    const items =
      property.type === "ObjectProperty" && keyOf(property) === "providers"
        ? itemsOf(property.value)
        : undefined;
    const withComments = (part: t.Node): string =>
      [commentsAt(editor, part).above, commentsAt(editor, part).beside.trim(), editor.copy(file.at(part))]
        .filter(Boolean)
        .join("\n");
    const kept = items?.filter((item) => !removed.has(item)).map(withComments);
    return !kept
      ? withComments(property)
      : kept.length > 0
        ? `providers: ${listText(style, "[]", kept)}`
        : [];
  });
  const call = `${editor.ours("mount", ADAPTER)}(${className}, ${listText(style, "{}", [...options, ...mount.options()])})`;
  const metadata = listText(style, "{}", [`imports: ${listText(style, "[]", [call])}`]);
  text.replace(node, indented(metadata, text.indentAt(node.start!)).trimStart());
}

/** Puts a constant in the place of an entry of `imports`. */
function hoist(editor: Editor, { file, node }: Located): { declaration: string; use: string } {
  const value = node.type === "SpreadElement" ? node.argument : node;
  const callee =
    value.type === "CallExpression" && value.callee.type === "MemberExpression"
      ? value.callee.object
      : undefined;
  const name = editor.freeName(callee?.type === "Identifier" ? camelCase(callee.name) : "imported");
  const declaration = `const ${name} = ${editor.copy(file.at(value))}${editor.style.end}`;
  editor.text.replace(value, name);
  return { declaration, use: value === node ? name : `...${name}` };
}

interface ListEdit {
  readonly added?: readonly string[];
  readonly removed?: readonly t.Node[];
  /** The comments of the removed items have gone with them to another place. */
  readonly movesComments?: boolean;
}

/** Edits the arrays of an object literal. A property is added where it is missing, and removed if it becomes empty. */
function editLists(
  editor: Editor,
  object: t.ObjectExpression,
  edits: Readonly<Record<string, ListEdit>>,
): void {
  const { text } = editor;
  const emptied = new Set<t.Node>();
  const missing: string[] = [];
  for (const [key, { added = [], removed = [], movesComments }] of Object.entries(edits)) {
    const property = object.properties.find(
      (each): each is t.ObjectProperty => each.type === "ObjectProperty" && keyOf(each) === key,
    );
    const items = itemsOf(property?.value) ?? [];
    const gone = new Set(removed);
    const lastKept = items.findLast((item) => !gone.has(item));
    if (!property) {
      if (added.length > 0) missing.push(`${key}: [${added.join(", ")}]`);
    } else if (lastKept) {
      text.removeItems(items, gone);
      for (const item of movesComments ? removed : []) removeComments(editor, item);
      text.appendItems(lastKept, added);
    } else if (added.length > 0) text.replace(property.value, `[${added.join(", ")}]`);
    else if (removed.length > 0) emptied.add(property);
  }

  // A new property takes the place of one that is going, or else goes first.
  const [going] = emptied;
  const place = going ?? object.properties[0]!;
  const separator = text.startsLine(place.start!) ? `,\n${text.indentAt(place.start!)}` : ", ";
  if (missing.length > 0 && going) {
    text.replace(going, missing.join(separator));
    emptied.delete(going);
  } else if (missing.length > 0) text.insert(place.start!, missing.join(separator) + separator);
  text.removeItems(object.properties, emptied);
}

function removeComments(editor: Editor, item: t.Node): void {
  const { above, beside, span } = commentsAt(editor, item);
  if (above || beside) editor.text.remove(span);
}
