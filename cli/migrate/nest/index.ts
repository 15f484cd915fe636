import { decoratedClasses } from "../classes/link.js";
import { Injectables } from "../classes/read.js";
import { writeComponent } from "../classes/write.js";
import type { Codebase } from "../code/codebase.js";
import type { Facts } from "../code/facts.js";
import type { Editors } from "../editing/editor.js";
import { subjectOf } from "../leftovers.js";
import { MemberNames } from "../names.js";
import type { Outcome } from "../outcome.js";
import { Application } from "./application.js";
import { nest } from "./dialect.js";

import { Mount } from "./mount.js";
import { decideWhatStays } from "./rules/index.js";
import { Suppliers } from "./suppliers.js";
import { mountInModule, mountInTest } from "./write.js";

/** Moves the services of each Nest module to a module of ours, and mounts that where they were. */
export function migrateNest(code: Codebase, facts: Facts, editors: Editors): Outcome {
  const context = { code, facts, injectables: new Injectables(code, facts, nest) };
  const application = new Application(context);
  decideWhatStays(application);
  const { modules, leftovers } = application;
  const suppliers = new Suppliers(code, modules);
  // A class may be in several modules, so a token has one name in all of them.
  const names = new MemberNames();
  let count = 0;

  for (const module of modules) {
    const moved = module.providers.filter((each) => !leftovers.has(each));
    if (moved.length === 0) continue;
    const mount = new Mount(context, editors.of(module.at.file), names, moved);
    if (module.declared) mountInModule(module, mount, moved, suppliers);
    else mountInTest(module, mount, moved);
    if (module.declared) count += moved.length;
  }
  const components = decoratedClasses(context).filter((each) => !leftovers.has(each));
  for (const injectable of components)
    writeComponent(
      editors.of(injectable.at.file),
      injectable,
      ({ token }) => token && names.of(token.key, token.label),
    );

  const notes = [
    "Each mount is a module of its own to Nest. Hooks still run after those of their dependencies, but the order among unrelated modules may differ.",
  ];
  if (
    modules.some(({ providers }) =>
      providers.some((each) => each.recipe.kind === "value" && !leftovers.has(each)),
    )
  )
    notes.push(
      "A useValue is evaluated when an application boots. Nest evaluated it when its file was loaded.",
    );
  return {
    moved: count,
    leftovers: leftovers.list((item) => subjectOf(item)!),
    notes: count > 0 ? notes : [],
  };
}
