import { type Definition, definitionOf } from "../../engine/definition.js";
import type { Kind } from "./rows.js";

/** What a prototype tells about its instances. */
export interface Anatomy {
  /** None if they are built on anything else: a promise, an error, a socket's handle. */
  readonly kind: Kind | undefined;
  /** True for the built-in class itself, of whichever realm. */
  readonly isBuiltIn: boolean;
  /** State that only the class's own constructor can set up, as a phrase. */
  readonly secret: string | undefined;
}

const KINDS: readonly string[] = ["Object", "Array", "Map", "Set", "Date", "RegExp"] satisfies Kind[];

/** What Babel, SWC, esbuild and tsc put into a constructor when they lower `#private` members. */
const LOWERED_PRIVATE =
  /(?:_private_?add|private_?(?:field|method)_?init\w*["\]]*\)?|(?<![.\w$])_\w+\.(?:set|add))\(this[,)]/gi;
const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;

const anatomies = /* @__PURE__ */ new WeakMap<object, Anatomy>();

export function anatomyOf(prototype: object | null): Anatomy {
  if (!prototype) return { kind: "Object", isBuiltIn: false, secret: undefined };
  let anatomy = anatomies.get(prototype);
  if (!anatomy) anatomies.set(prototype, (anatomy = examine(prototype)));
  return anatomy;
}

function examine(prototype: object): Anatomy {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  const source = typeof type === "function" ? Function.prototype.toString.call(type) : "";
  if (/^function [\w$]*\(\) \{\s*\[native code\]\s*\}$/.test(source)) {
    const { name } = type as () => unknown;
    return { kind: KINDS.includes(name) ? (name as Kind) : undefined, isBuiltIn: true, secret: undefined };
  }
  const inherited = anatomyOf(Object.getPrototypeOf(prototype) as object | null);
  const definition = definitionOf(prototype);
  const own = definition?.prototype === prototype ? definition : undefined;
  // A compiled subclass sets up its state in a `#private` field that nothing reads.
  const isExtending = !!own && /\bextend["\]]*\)?\(_?this/.test(source);
  const secret = (own && declaredSecret(own)) ?? secretIn(source, isExtending ? 1 : 0);
  return { kind: inherited.kind, isBuiltIn: false, secret: secret ?? inherited.secret };
}

function declaredSecret({ options }: Definition): string | undefined {
  const name = options.privateNames?.[0];
  return name && `the private member #${name.replace(/^#/, "")}`;
}

/** No plugin has described an undecorated class, and reflection cannot see `#private` members. */
function secretIn(source: string, ours: number): string | undefined {
  if ((source.match(LOWERED_PRIVATE)?.length ?? 0) > ours) return "#private members";
  const code = source.replaceAll(COMMENTS_AND_STRINGS, "");
  const statics = [
    ...code.matchAll(/\bstatic\b(?:\s*(?:async|get|set|accessor|\*))*\s*(#[\p{ID_Continue}$]+)/gu),
  ];
  const used = [...code.matchAll(/[\w$)\]]\s*\??\.(#[\p{ID_Continue}$]+)/gu)];
  const name = used.find(([, each]) => !statics.some(([, other]) => other === each))?.[1];
  return name && `the private member ${name}`;
}
