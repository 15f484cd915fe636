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
  /** The source map from `code` to the user's file, if another tool has changed the code. */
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
  /** Runs the plugin and nothing else: types, JSX and other libraries' decorators stay for the build tool. */
  rewrite(input: Input, importSources: readonly string[]): Output;
  /** Turns a file into JavaScript that Node runs, for `reactor-di/register`, where no build tool follows. */
  lower(input: Input, lowering: Lowering): Output;
}

/** A compiler, or a clause for an error message that says why it cannot be used. */
export type CompilerOrReason = Compiler | string;
