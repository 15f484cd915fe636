/** The code of a `<script>` in a Vue or Svelte file. */
export interface Script {
  readonly start: number;
  readonly end: number;
  /** The extension that it would have as a file. */
  readonly language: string;
}

const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|\{[^{}]*\}|[^"'{>])*`;

/** A comment, an expression of Svelte, or an opening tag. */
const MARKUP = new RegExp(
  String.raw`<!--[^]*?-->|\{[^{}]*\}|<([a-z][^\s/>]*)(?=[\s/>])(${ATTRIBUTES})>`,
  "gi",
);

/** The component's own scripts. One inside an element, such as `<svelte:head>` or `<docs>`, is only content. */
export function scriptsOf(text: string): Script[] {
  const scripts: Script[] = [];
  const markup = new RegExp(MARKUP);
  for (let match; (match = markup.exec(text));) {
    const [, name, attributes] = match;
    if (name === undefined || attributes === undefined || attributes.endsWith("/")) continue;
    const start = markup.lastIndex;
    const end = endOfContent(text, name, start);
    if (end === undefined) continue;
    markup.lastIndex = end;
    const language = name === "script" && languageOf(attributes);
    if (language) scripts.push({ start, end, language });
  }
  return scripts;
}

/** Where an element's closing tag starts, if it has one. */
function endOfContent(text: string, name: string, start: number): number | undefined {
  const escaped = name.replaceAll(/\W/g, "\\$&");
  const closing = String.raw`(</)${escaped}\s*>`;
  const nested = String.raw`<!--[^]*?-->|<${escaped}(?=[\s/>])${ATTRIBUTES}>`;
  const tags = new RegExp(name === "script" || name === "style" ? closing : `${closing}|${nested}`, "g");
  tags.lastIndex = start;
  for (let depth = 1, match; (match = tags.exec(text));) {
    if (match[1]) depth--;
    else if (!/^<!--|\/>$/.test(match[0])) depth++;
    if (depth === 0) return match.index;
  }
  return undefined;
}

function languageOf(attributes: string): string | undefined {
  const pairs = [...attributes.matchAll(/([^\s=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g)];
  const [, , ...values] = pairs.find(([, name]) => name === "lang") ?? [];
  const language = values.join("").replace("typescript", "ts") || "js";
  return /^[jt]sx?$/.test(language) ? language : undefined;
}
