import { pathOf, stringOf, unwrap } from "../../babel-plugin/src/syntax.js";
import { type Codebase, type Definition, isExternal } from "./code/codebase.js";
import type { Located } from "./code/file.js";
import type { Editor } from "./editing/editor.js";
import type { Token } from "./model.js";

/** Names that say what kind of thing a constant is, as in `Mailer.TOKEN`, and not what it stands for. */
const GENERIC_NAME = /^(token|id|key|name|type|symbol)$/i;

/** What an expression or a class's name stands for as a token. None if that is known only at run time. */
export function tokenOf(code: Codebase, at: Located): Token | undefined {
  const value = code.valueOf(at);
  const written = pathOf(at.node)?.findLast((name, index) => index === 0 || !GENERIC_NAME.test(name));
  const token = (key: string, label: string, type?: Definition): Token => ({ key, label, at, class: type });
  const type = classOf(code, at);
  if (isExternal(value)) return token(`package ${value.specifier} ${value.name}`, written!, type);

  const { file, node } = value;
  const identity = `${file.source.path} ${node.start}`;
  if (type) return token(identity, type.name === "default" ? (written ?? "") : type.name, type);
  const text = stringOf(node) ?? classNameOf(code, value);
  if (text !== undefined) return token(`string ${text}`, written ?? text);
  if (node.type === "NumericLiteral" || node.type === "BooleanLiteral")
    return token(`literal ${node.value}`, written ?? `${node.value}`);
  if (node.type === "TSEnumMember") return token(identity, written!);
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;

  const callee = pathOf(node.callee)?.join(".");
  if (callee === "Symbol.for" && node.arguments[0]) {
    const description = tokenOf(code, file.at(node.arguments[0]));
    return description && token(`symbol ${description.key}`, written ?? description.label);
  }
  // Only a constant that is evaluated once gives every reader the same symbol or object.
  const isUnique = callee === "Symbol" || node.type === "NewExpression";
  return isUnique && written && !file.functionAround(node) ? token(identity, written) : undefined;
}

/** The class that an expression stands for. What a package exports under a capitalized name counts as one. */
export function classOf(code: Codebase, at: Located): Definition | undefined {
  const value = code.valueOf(at);
  if (!isExternal(value)) return value.node.type === "ClassDeclaration" ? (value as Definition) : undefined;
  const name = value.name === "default" ? (pathOf(at.node)?.at(-1) ?? "") : value.name;
  return /^[A-Z]\w*[a-z]\w*$/.test(name) || /^[A-Z\d]{2,4}$/.test(name) ? value : undefined;
}

/** An expression that gives a token in the file of an editor. */
export function tokenText(editor: Editor, { at, call, label, class: type }: Token): string {
  if (call)
    return `${editor.import(call.callee, false)}(${call.args.map((each) => editor.copy(each)).join(", ")})`;
  return type ? editor.import(type, false, label) : editor.copy(at);
}

/** The value of `SomeClass.name`. */
function classNameOf(code: Codebase, { file, node }: Located): string | undefined {
  if (node.type !== "MemberExpression" || pathOf(node)?.at(-1) !== "name") return undefined;
  return classOf(code, file.at(unwrap(node.object)))?.name;
}
