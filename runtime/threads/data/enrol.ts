import { definitionOf } from "../../engine/definition.js";
import type { Instance } from "../../engine/objects.js";
import { Sharing } from "../sharing.js";
import type { Session } from "../session.js";
import type { Address } from "../store/heap.js";
import type { Row } from "./rows.js";

/** Makes `object` this thread's value of a row, whether it was written from here or read from the store. */
export function enrol(session: Session, address: Address, row: Row, object: object): void {
  session.tableOf(address.record).values.set(address.row, object);
  session.addresses.set(object, address);
  const wired = row[0] === "object" ? row[6] : undefined;
  if (!wired) return;
  const definition = definitionOf(object)!;
  const firstLock = session.heap.firstLockOf(address.record) + wired.firstLock;
  const crossed = wired.assigned.map(([position]) => definition.fields[position]!);
  new Sharing(session, object as Instance, definition, firstLock).install(crossed);
}
