// The part of ESLint's plugin interface that is used here. oxlint has the same, and neither need be installed.

export interface Rule {
  meta: {
    type: "problem";
    hasSuggestions: boolean;
    docs: { description: string };
    schema: object[];
  };
  /** Each linter has its own type for the context. */
  create(context: object): { Program(): void };
}

export interface Config {
  name: string;
  files: string[];
  plugins: Record<string, Pick<Plugin, "meta" | "rules">>;
  rules: Record<string, "warn" | ["error", object]>;
}

export interface Plugin {
  meta: { name: string };
  rules: { wiring: Rule; "wiring-warnings": Rule };
  configs: { recommended: Config };
}
