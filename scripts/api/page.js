import { tagsNamed } from "./jsdoc.js";

/**
 * @typedef {import("./entries.js").Entry} Entry
 * @typedef {import("./entries.js").Export} Export
 */

const INTRODUCTION = `# API

<!-- Generated from the JSDoc in the source by "npm run docs". Edit it there. -->

This page lists everything that the package exports, and your editor shows the same text on hover. TypeScript 6 and earlier take a
decorator in an example for a JSDoc tag, and break the example up there. [Errors](errors.md) explains the codes.
\`reactor-di/register\` and \`reactor-di/swc-plugin\` export nothing, and are described under [set-up](setup.md).`;

/**
 * The text of docs/api.md.
 * @param {readonly Entry[]} entries
 * @returns {string}
 */
export function renderPage(entries) {
  /** @type {Map<string, number>} */
  const anchors = new Map();
  /** Where each option was described, for the other functions that take it. @type {Map<object, string>} */
  const described = new Map();
  /** @type {string[]} */
  const blocks = [];

  /**
   * Adds a heading, and returns its anchor. Markdown renderers number the anchors of equal headings.
   * @param {number} level
   * @param {string} title
   */
  function addHeading(level, title) {
    blocks.push(`${"#".repeat(level)} ${title}`);
    const anchor = title
      .toLowerCase()
      .replaceAll(/[^\w -]/g, "")
      .replaceAll(" ", "-");
    const count = anchors.get(anchor) ?? 0;
    anchors.set(anchor, count + 1);
    return count > 0 ? `#${anchor}-${count}` : `#${anchor}`;
  }

  /**
   * Adds the section of an export, and returns a link to it.
   * @param {Export} item
   */
  function addExport(item) {
    const anchor = addHeading(
      3,
      `\`${item.name}\`${item.exportedAs === "default" ? " (default export)" : ""}`,
    );
    const properties = item.members.filter(({ doc }) => tagsNamed(doc, "example").length === 0);
    const others = item.members.filter((member) => !properties.includes(member));
    const links = others.flatMap(({ name, node }) =>
      described.has(node) ? [`[\`${name}\`](${described.get(node)})`] : [],
    );
    blocks.push(
      ...describe(item),
      properties.map(({ signature, doc }) => `- \`${signature}\`: ${doc.summary}`).join("\n"),
      links.length > 0 ? `**See also** ${links.join(", ")}.` : "",
    );
    for (const member of others.filter(({ node }) => !described.has(node))) {
      described.set(member.node, addHeading(4, `\`${item.name}\`: \`${member.name}\``));
      blocks.push(...describe(member));
    }
    return `[\`${item.name}\`](${anchor})`;
  }

  const rows = entries.map(({ specifier, exports }) => {
    const anchor = addHeading(2, specifier);
    return `| [${specifier}](${anchor}) | ${exports.map(addExport).join(", ")} |`;
  });
  const index = ["| Import from | Exports |", "| --- | --- |", ...rows].join("\n");
  return `${[INTRODUCTION, index, ...blocks].filter(Boolean).join("\n\n")}\n`;
}

/**
 * @param {import("./entries.js").Documented} documented
 * @returns {string[]}
 */
function describe({ signature, doc }) {
  return [
    signature && `\`${signature}\``,
    doc.summary,
    ...tagsNamed(doc, "param").map((text) => text.replace(/^\w+/, "**Parameter** `$&`:")),
    ...tagsNamed(doc, "returns").map((text) => `**Returns:** ${text}`),
    ...tagsNamed(doc, "example"),
    ...tagsNamed(doc, "throws").map((text) => `**Throws:** ${text}`),
  ];
}
