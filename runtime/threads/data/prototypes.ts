import { type Definition, definitionOf } from "../../engine/definition.js";
import type { Kind } from "./format.js";

/** What a prototype shows about whether its instances can be copied. */
export interface PrototypeInfo {
  /** It is `undefined` for any other built-in class, such as `Promise` or `Error`, and for its subclasses. */
  readonly kind: Kind | undefined;
  /** True for the built-in class itself, from any realm. */
  readonly isBuiltIn: boolean;
  /** Describes the `#private` members, if there are any. Only a constructor can create those. */
  readonly privateState: string | undefined;
}

const KINDS: readonly string[] = ["Object", "Array", "Map", "Set", "Date", "RegExp"] satisfies Kind[];

/** What Babel, SWC, esbuild and tsc put into a constructor when they lower `#private` members. */
const LOWERED_PRIVATE =
  /(?:_private_?add|private_?(?:field|method)_?init\w*["\]]*\)?|(?<![.\w$])_\w+\.(?:set|add))\(this[,)]/gi;
const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;

const cache = /* @__PURE__ */ new WeakMap<object, PrototypeInfo>();

export function inspectPrototype(prototype: object | null): PrototypeInfo {
  if (!prototype) return { kind: "Object", isBuiltIn: false, privateState: undefined };
  let info = cache.get(prototype);
  if (!info) cache.set(prototype, (info = examine(prototype)));
  return info;
}

function examine(prototype: object): PrototypeInfo {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  const source = typeof type === "function" ? Function.prototype.toString.call(type) : "";
  if (/^function [\w$]*\(\) \{\s*\[native code\]\s*\}$/.test(source)) {
    const { name } = type as () => unknown;
    return {
      kind: KINDS.includes(name) ? (name as Kind) : undefined,
      isBuiltIn: true,
      privateState: undefined,
    };
  }
  const inherited = inspectPrototype(Object.getPrototypeOf(prototype) as object | null);
  const definition = definitionOf(prototype);
  const own = definition?.prototype === prototype ? definition : undefined;
  // A compiled subclass sets up its state in a `#private` field that nothing reads.
  const isExtending = !!own && /\bextend["\]]*\)?\(_?this/.test(source);
  const privateState = (own && declaredPrivateState(own)) ?? privateStateIn(source, isExtending ? 1 : 0);
  return { kind: inherited.kind, isBuiltIn: false, privateState: privateState ?? inherited.privateState };
}

function declaredPrivateState({ options }: Definition): string | undefined {
  const name = options.privateNames?.[0];
  return name && `the private member #${name.replace(/^#/, "")}`;
}

/** Searches the source, because reflection cannot see `#private` members and no plugin lists an undecorated class's. */
function privateStateIn(source: string, generatedCount: number): string | undefined {
  if ((source.match(LOWERED_PRIVATE)?.length ?? 0) > generatedCount) return "#private members";
  const code = source.replaceAll(COMMENTS_AND_STRINGS, "");
  const statics = [
    ...code.matchAll(/\bstatic\b(?:\s*(?:async|get|set|accessor|\*))*\s*(#[\p{ID_Continue}$]+)/gu),
  ];
  const used = [...code.matchAll(/[\w$)\]]\s*\??\.(#[\p{ID_Continue}$]+)/gu)];
  const name = used.find(([, each]) => !statics.some(([, other]) => other === each))?.[1];
  return name && `the private member ${name}`;
}
