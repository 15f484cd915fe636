import { ReactorDiError } from "../../error.js";
import type { Session } from "../session.js";
import { MAX_ROWS } from "../store/heap.js";

/** Listing the keys of an array takes heap for each element, and running out of heap aborts the process. */
export const MAX_ELEMENTS = 10_000_000;

const storeFull = (message: string): ReactorDiError => new ReactorDiError("STORE_FULL", message);

export function tooManyBytes({ heap, handle }: Session, label: string): ReactorDiError {
  return storeFull(
    `${label} does not fit into the store of ${handle.moduleName}, which has ${heap.freeBytes} of ${handle.maxBytes} bytes left. Raise maxBytes in share().`,
  );
}

export function tooManyObjects({ handle }: Session, label: string): ReactorDiError {
  return storeFull(
    `${label} would take the store of ${handle.moduleName} past its limit of ${MAX_ROWS} objects. Keep large data in typed arrays, or declare the provider as Local<T>.`,
  );
}

export function tooManyElements(path: string, length: number): ReactorDiError {
  return storeFull(
    `${path} has ${length} elements, and a shared array may have ${MAX_ELEMENTS}. Use a typed array, or declare its provider as Local<T>.`,
  );
}

export function tooManyLocks({ handle }: Session, label: string, count: number): ReactorDiError {
  return storeFull(
    `${label} needs ${count} locks, and the store of ${handle.moduleName} has fewer left. Share fewer objects with @cached getters, or declare those as Local<T>.`,
  );
}
