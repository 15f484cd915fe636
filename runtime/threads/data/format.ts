// How data is laid out in the store. Each published value is one record, and a record has one row for
// each object in it. A row refers to other objects by their row numbers and never contains them, so
// long chains and cycles need no recursion, and a thread can decode only the objects that it reads.
//
//   value row     VALUE, a value. It holds the value of a provider, or the owner of an instance.
//   view row      VIEW, the class name, the memory, the byte offset, the length
//   object row    OBJECT, the position of its shape, its contents, one value for each property
//   managed row   MANAGED, the same, and then its first lock, its owner's row and its assigned fields
//
// A shape is a kind, a class and a list of property names. Objects that look alike refer to one shape.
// The contents are a count and that many values: the elements of an array (whose length comes first), the
// keys and values of a Map in turn, the items of a Set, the time of a Date, the source and flags of a RegExp.

export type Primitive = string | number | bigint | boolean | null | undefined;

/** The built-in class that an object is an instance of, directly or through a subclass. */
export type Kind = "Object" | "Array" | "Map" | "Set" | "Date" | "RegExp";

/** Where a view's bytes are: among its record's arrays, elsewhere in the heap, or in a buffer of the handle. */
export type Memory = "record" | "heap" | number;

/** The first byte of a row. */
export const RowTag = { VALUE: 0, VIEW: 1, OBJECT: 2, MANAGED: 3 } as const;

/** The first byte of a value. */
export const Tag = {
  UNDEFINED: 0,
  NULL: 1,
  FALSE: 2,
  TRUE: 3,
  INT32: 4,
  FLOAT64: 5,
  STRING: 6,
  /** A string with a lone surrogate, which UTF-8 cannot hold. It is stored as JSON. */
  ESCAPED_STRING: 7,
  BIGINT: 8,
  /** An object of this record. Its row follows. */
  ROW: 9,
  /** An object of an earlier record. The record and the row follow. */
  EARLIER_ROW: 10,
  /** A shared buffer. Its memory follows. */
  BUFFER: 11,
  /** Whatever a field holds in the reading thread. The field's index and its instance follow. */
  MEMBER: 12,
} as const;
