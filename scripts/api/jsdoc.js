/**
 * @typedef {object} Doc
 * @property {string} summary The text before the first tag.
 * @property {{ name: string, text: string }[]} tags
 */

/**
 * Splits a JSDoc comment into its summary and its tags. As in TypeScript 7, a line inside a code fence starts no tag.
 * @param {string} comment The text between the comment's delimiters.
 * @returns {Doc}
 */
export function parseJsDoc(comment) {
  const sections = [{ name: "", text: "" }];
  let isFenced = false;
  for (const raw of comment.split("\n")) {
    const line = raw.replace(/^\s*\* ?/, "");
    const [, name, rest] = (!isFenced && /^@(\w+) ?(.*)/.exec(line)) || [];
    if (name) sections.unshift({ name, text: "" });
    const text = rest ?? line;
    if (text.startsWith("```")) isFenced = !isFenced;
    const [section] = sections;
    if (section) section.text += `${isFenced ? text : text.trim().replaceAll(/\{@link (\w+)\}/g, "`$1`")}\n`;
  }
  const [summary, ...tags] = sections.toReversed().map(({ name, text }) => ({ name, text: text.trim() }));
  return { summary: summary?.text ?? "", tags };
}

/**
 * @param {Doc} doc
 * @param {string} name
 * @returns {string[]} The text of each tag with that name.
 */
export function tagsNamed(doc, name) {
  return doc.tags.filter((tag) => tag.name === name).map(({ text }) => text);
}
