import { definitionOf, nameOf } from "../engine/definition.js";
import { isDependency, labelOf } from "../engine/field.js";
import type { Instance } from "../engine/objects.js";
import { stack, type State } from "../engine/state.js";
import { isClosing } from "../lifecycle/phase.js";
import { ReactorDiError } from "../error.js";
import { checkInstance } from "../arguments.js";
import { publishRoot } from "./data/publish.js";
import { checkThreadSafe } from "./fields.js";
import { sharingOf } from "./sharing.js";
import { checkOptions, type Handle, newHandle, type ShareOptions } from "./handle.js";
import { checkSharedMemory } from "./host.js";
import { Session } from "./session.js";

/**
 * Shares a `THREAD_SAFE` module, with all that it has built or been assigned. Gives a handle for
 * `attach`, which any number of workers can get as `workerData` or in a message.
 */
export function share(module: object, options: ShareOptions = {}): object {
  const state = checkInstance("share", module);
  const root = state.self;
  const definition = checkThreadSafe("share", nameOf(root), definitionOf(root));
  const settings = checkOptions(options);
  if (isClosing(state)) {
    throw new ReactorDiError("DISPOSED", `${nameOf(root)} has been disposed of. Share a new module.`);
  }
  const earlier = sharingOf(root)?.session;
  if (earlier) return handleAgain(root, earlier, settings);
  checkAtRest(state);
  checkSharedMemory();

  const session = new Session(
    newHandle(definition, settings),
    Object.getPrototypeOf(root) as object,
    state.tree,
    true,
  );
  publishRoot(session, root);
  return session.handle;
}

function handleAgain(root: Instance, session: Session, { timeoutMs, maxBytes }: ShareOptions): Handle {
  const { handle } = session;
  if (!session.isRoot(root))
    throw refusal(root, `it is shared as a part of ${handle.moduleName}. Use that handle.`);
  if (
    (timeoutMs ?? handle.timeoutMs) !== handle.timeoutMs ||
    (maxBytes ?? handle.maxBytes) !== handle.maxBytes
  ) {
    throw refusal(root, "it is shared already, with other options. Pass them to the first call.");
  }
  return handle;
}

function checkAtRest({ self: root, tree }: State): void {
  if (tree.overrides) {
    throw refusal(
      root,
      "an override is in force, which other threads would not see. Restore it, and assign the fake instead.",
    );
  }
  for (let frame = stack.top; frame; frame = frame.parent) {
    if (isDependency(frame.field) || (frame.state.self !== root && frame.instance !== root)) continue;
    throw refusal(
      root,
      `${labelOf(frame.field)} is being built, without a lock. Call share() before or after that.`,
    );
  }
}

const refusal = (root: Instance, reason: string): ReactorDiError =>
  new ReactorDiError("INVALID_ARGUMENT", `share() cannot take ${nameOf(root)}: ${reason}`);
