import type { Type } from "typescript/sync";
import type { Class } from "../../babel-plugin/src/model.js";
import type { Site } from "../source/site.js";
import type { Source } from "../source/source.js";
import type { ClassInfo } from "./classes.js";
import type { Values } from "./values.js";

/** A call that creates an object, such as `new App()` or `createScope(app, Visit)`. */
export interface Creation {
  readonly classInfo: ClassInfo;
  /** `new`, or the name of one of our functions. */
  readonly by: string;
  readonly source: Source;
  /** Where it names the class. */
  readonly site: Site;
  /**
   * The class of its owner. `any` means that the owner may be any module of the program, or that there may be
   * none.
   */
  readonly owner: ClassInfo | "none" | "any" | "unknown";
  readonly values: Values;
  /** How many of the constructor's first parameters the caller fills. */
  readonly argumentCount: number;
}

/** An object whose keys name the members of a class, or paths from them, as the values of `create` do. */
export interface MemberKeys {
  readonly classInfo: ClassInfo;
  readonly type: Type;
}

/** What a program does with its modules. */
export interface Uses {
  readonly creations: readonly Creation[];
  readonly creationsByClass: ReadonlyMap<Class, readonly Creation[]>;
  /** Each plain `new` of a class that is no module. */
  readonly plainNewCalls: readonly Creation[];
  /** The calls of our functions whose class cannot be known. */
  readonly unfollowed: readonly { readonly by: string; readonly site: Site }[];
  /** Modules whose class is passed to other code, which may create them with any owner and values. */
  readonly escaped: ReadonlySet<ClassInfo>;
  /** Modules that are shared across threads. */
  readonly shared: ReadonlySet<ClassInfo>;
  readonly memberKeys: readonly MemberKeys[];
  /** Some code calls `start`, or `run`, which calls it. */
  readonly isStarted: boolean;
}
