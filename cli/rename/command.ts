import type { Command } from "../arguments.js";
import { applyChanges } from "../edit/index.js";
import { findConfig } from "../project/config.js";
import { withSession } from "../session.js";
import { changesOf } from "./edits.js";
import { planRename } from "./plan.js";
import { findTargets } from "./targets.js";
import { unclearUses } from "./unclear.js";
import { verify } from "./verify.js";

/** Returns the diff, or the list of saved files. What may need an edit by hand goes to stderr. */
export function rename({ project, members, newName, shouldWrite }: Command & { name: "rename" }): string {
  const { changes, notes } = withSession(findConfig(project), (session) => {
    const wirings = session.wirings();
    const plan = planRename(wirings, findTargets(wirings, members, newName), newName);
    const result = { changes: changesOf(plan), notes: unclearUses(wirings, plan) };
    verify(session, result.changes);
    return result;
  });
  const output = applyChanges(changes, shouldWrite);
  for (const note of notes) console.error(note);
  return output;
}
