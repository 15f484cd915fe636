/** How a source file is stored. TypeScript reads UTF-16 too, and some Windows tools write it. */
export interface Encoding {
  readonly charset: "utf8" | "utf16le" | "utf16be";
  readonly hasBom: boolean;
}

export const NEW_FILE_ENCODING: Encoding = { charset: "utf8", hasBom: false };

export const BOM = "\uFEFF";

/** The offsets that TypeScript and the linters give do not count a byte-order mark. */
export const withoutBom = (text: string): string => (text.startsWith(BOM) ? text.slice(1) : text);

/** The text of a file without its byte-order mark, and how it was stored. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const start = bytes.length >= 2 && bytes.length % 2 === 0 ? bytes.readUInt16BE() : undefined;
  const charset = start === 0xfffe ? "utf16le" : start === 0xfeff ? "utf16be" : "utf8";
  const text =
    charset === "utf16be" ? Buffer.from(bytes).swap16().toString("utf16le") : bytes.toString(charset);
  return { text: withoutBom(text), encoding: { charset, hasBom: text.startsWith(BOM) } };
}

export function encode(text: string, { charset, hasBom }: Encoding): Buffer {
  const whole = hasBom ? BOM + text : text;
  return charset === "utf16be" ? Buffer.from(whole, "utf16le").swap16() : Buffer.from(whole, charset);
}
