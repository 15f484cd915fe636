import type { EdgeKind, Lifetime } from "../model.js";

/** The fill of each lifetime. A node also names its lifetime, so color is never the only sign. */
export const FILLS: Record<Lifetime, string> = {
  cached: "#dbeafe",
  scoped: "#dcfce7",
  transient: "#fef3c7",
  shared: "#ede9fe",
  local: "#fce7f3",
  dynamic: "#e2e8f0",
  value: "#ffffff",
  input: "#ffedd5",
};

export const STROKES: Record<EdgeKind, string> = {
  injected: "#475569",
  forwarded: "#c2410c",
  lookup: "#7c3aed",
  current: "#0e7490",
  read: "#94a3b8",
  builds: "#15803d",
};
