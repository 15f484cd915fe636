import { type Holder, singleton } from "../realm.js";
import type { Field } from "./model.js";

/** One thing on the way to a value. */
export interface Step {
  readonly label: string;
}

/** A constructor or `@cached` getter that is running. */
export interface Frame {
  readonly owner: Holder;
  readonly step: Step;
  /** That of the class being built, if it takes part. */
  readonly prototype: unknown;
  readonly outer: Frame | undefined;
  readonly depth: number;
  /** The first instance of `prototype` that turned up. Later ones come from a plain `new`. */
  instance: object | undefined;
  /** How many of the named parameters have had their turn. */
  filled: number;
}

/** An open field that the runtime is finding a value for. */
export interface Reading {
  readonly self: Holder;
  readonly field: Field;
  readonly depth: number;
  readonly outer: Reading | undefined;
  /** The forwarding base that it is waiting for. */
  base?: string | undefined;
}

interface Stack {
  frame: Frame | undefined;
  /** How many frames and builders are running. */
  depth: number;
  reading: Reading | undefined;
  /** Takes the place of `fromOwners` while an override is in force. */
  fromOwners?: ((self: Holder, field: Field, first: unknown) => unknown) | undefined;
}

export const stack = singleton<Stack>("stack", { frame: undefined, depth: 0, reading: undefined });
