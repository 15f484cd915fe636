// The part of esbuild's plugin interface that is used here. It is written out so that our declarations
// need neither esbuild nor Bun.

export interface Plugin {
  name: string;
  setup(build: object): void;
}

export interface Message {
  readonly text: string;
  readonly detail?: unknown;
}

export interface Import {
  readonly path: string;
  readonly original?: string;
}

/** What went into a build. Paths are relative to the working folder. */
export interface Metafile {
  readonly inputs: Readonly<Record<string, { readonly imports: readonly Import[] }>>;
  readonly outputs: Readonly<
    Record<string, { readonly imports: readonly Import[]; readonly entryPoint?: string }>
  >;
}

export interface LoadArguments {
  readonly path: string;
  readonly with?: { readonly type?: string };
}

export interface Build {
  readonly initialOptions: {
    readonly absWorkingDir?: string;
    readonly bundle?: boolean;
    readonly loader?: Readonly<Record<string, string>>;
    readonly metafile?: boolean;
    readonly platform?: string;
  };
  /** Bun has at most an empty object here. */
  readonly esbuild?: { readonly version?: string; build(options: object): Promise<{ metafile: Metafile }> };
  resolve(
    specifier: string,
    options: { resolveDir: string; kind: "import-statement" },
  ): Promise<{ path: string }>;
  onStart(start: () => void): void;
  onLoad(
    options: { filter: RegExp; namespace: "file" },
    load: (file: LoadArguments) => Promise<object | undefined> | object | undefined,
  ): void;
  onEnd(end: (result: { metafile?: Metafile | undefined }) => { errors: Message[] }): void;
}

/** The files that the plugin asks to load. */
export const SCRIPTS = { filter: /\.[cm]?[jt]sx?$/, namespace: "file" } as const;

/** The metafile puts this before the path of a file that a `"browser"` field leaves out. */
export const DISABLED = "(disabled):";

export const rootOf = (build: Build): string => build.initialOptions.absWorkingDir ?? process.cwd();
