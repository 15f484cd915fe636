// A record is a flat table with one row for each object. Rows do not nest, so neither a long chain
// nor a circle is a special case, and a thread can make just the objects that it reads.

export type Primitive = string | number | bigint | boolean | null | undefined;

/** Another row of the same record. */
export type Link = readonly [row: number];

export type Value = Primitive | Link;

/** The built-in class that an object is, or extends. */
export type Kind = "Object" | "Array" | "Map" | "Set" | "Date" | "RegExp";

/** A class that every thread can find. */
export interface ClassName {
  /** The signature of a decorated class to start from; the shared module if it is empty. */
  readonly start: string;
  /** From there, the positions of the providers that lead to the class. */
  readonly path: readonly number[];
  readonly signature: string;
}

/** What only a module or a component has. */
export interface Wired {
  readonly owner: Value;
  /** Counted from the record's first lock. */
  readonly firstLock: number;
  readonly assigned: readonly (readonly [position: number, value: Value])[];
}

export type ObjectRow = readonly [
  tag: "object",
  kind: Kind,
  /** `undefined` for the built-in class itself, and `null` for no prototype. */
  type: ClassName | null | undefined,
  /** By kind: the length and the elements; keys and values in turn; the items; the time; the source and flags. */
  contents: readonly Value[],
  /** Names and values in turn. */
  properties: readonly Value[],
  /** The names that are not enumerable. */
  hidden: readonly string[] | undefined,
  wired: Wired | undefined,
];

/** Where a view's bytes are: in this record's arrays, anywhere in the heap, or in a buffer of the handle. */
export type Memory = "record" | "heap" | number;

export type ViewRow = readonly [
  tag: "view",
  type: string,
  memory: Memory,
  byteOffset: number,
  length: number,
];

export type Row =
  | ObjectRow
  | ViewRow
  | readonly [tag: "buffer", memory: Exclude<Memory, "record">]
  | readonly [tag: "primitive", value: Primitive]
  /** An object of an earlier record. */
  | readonly [tag: "earlier", record: number, row: number]
  /** Whatever a field gives in the reading thread. */
  | readonly [tag: "member", holder: Link, position: number];

export function isLink(value: Value): value is Link {
  return typeof value === "object" && value !== null;
}

export function isReference(value: unknown): value is object {
  return Object(value) === value;
}

/** The rows that must have values before `row` is whole. */
export function linksOf(row: Row): Link[] {
  if (row[0] === "member") return [row[1]];
  if (row[0] !== "object") return [];
  const [, , , contents, properties, , wired] = row;
  const wiredValues = wired ? [wired.owner, ...wired.assigned.map(([, value]) => value)] : [];
  return contents.concat(properties, wiredValues).filter(isLink);
}
