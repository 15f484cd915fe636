import { ReactorDiError } from "../error.js";
import { checkInstance } from "../arguments.js";
import { claimOn } from "../disposal/claim.js";
import { familyOf } from "../overrides/fakes.js";
import type { Holder } from "../realm.js";
import { nameOf, wiringOf } from "../wiring/model.js";
import { stack } from "../wiring/stack.js";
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
  const root = checkInstance("share", module);
  const wiring = checkThreadSafe("share", nameOf(root), wiringOf(root));
  const settings = checkOptions(options);
  if (claimOn(root)) {
    throw new ReactorDiError("DISPOSED", `${nameOf(root)} has been disposed of. Share a new module.`);
  }
  const earlier = sharingOf(root)?.session;
  if (earlier) return handleAgain(root, earlier, settings);
  checkAtRest(root);
  checkSharedMemory();

  const session = new Session(newHandle(wiring, settings), Object.getPrototypeOf(root) as object, true);
  publishRoot(session, root);
  return session.handle;
}

function handleAgain(root: Holder, session: Session, { timeoutMs, maxBytes }: ShareOptions): Handle {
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

function checkAtRest(root: Holder): void {
  if (familyOf(root)) {
    throw refusal(
      root,
      "an override is in force, which other threads would not see. Restore it, and assign the fake instead.",
    );
  }
  for (let frame = stack.frame; frame; frame = frame.outer) {
    if (frame.owner !== root && frame.instance !== root) continue;
    throw refusal(
      root,
      `${frame.step.label} is being built, without a lock. Call share() before or after that.`,
    );
  }
}

const refusal = (root: Holder, reason: string): ReactorDiError =>
  new ReactorDiError("INVALID_ARGUMENT", `share() cannot take ${nameOf(root)}: ${reason}`);
