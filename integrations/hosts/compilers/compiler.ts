export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface Input {
  readonly code: string;
  readonly filename: string;
  /** Leads from `code` back to the user's file, if another tool has changed it. */
  readonly map?: SourceMap | undefined;
}

export interface Output {
  code: string;
  map: SourceMap;
}

/** What a `tsconfig.json` says about the JavaScript that a file becomes. */
export interface Lowering {
  readonly format: "module" | "commonjs";
  readonly experimentalDecorators: boolean;
  readonly emitDecoratorMetadata: boolean;
  readonly useDefineForClassFields: boolean;
  readonly verbatimModuleSyntax: boolean;
  readonly jsx:
    | { readonly runtime: "automatic"; readonly importSource: string }
    | { readonly runtime: "classic"; readonly pragma: string; readonly pragmaFrag: string };
}

export interface Compiler {
  /** Runs the plugin and nothing else: types, JSX and foreign decorators stay for the host. */
  rewrite(input: Input, importSources: readonly string[]): Output;
  /** Turns a file into JavaScript that Node runs, for the one host that has no compiler of its own. */
  lower(input: Input, lowering: Lowering): Output;
}

/** A compiler, or why it cannot be used, as a clause. */
export type Candidate = Compiler | string;
