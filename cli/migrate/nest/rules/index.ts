import type { Application } from "../application.js";
import { keepClasses } from "./classes.js";
import { keepProviders, keepRequestScoped } from "./providers.js";
import { keepRepeatedTokens, keepUnreachableDependencies } from "./visibility.js";

/** Each rule leaves some providers with Nest. One is listed with the first reason that is found. */
const RULES: readonly ((application: Application) => void)[] = [
  keepProviders,
  keepRequestScoped,
  keepRepeatedTokens,
  keepClasses,
  keepUnreachableDependencies,
];

export function decideWhatStays(application: Application): void {
  for (const rule of RULES) rule(application);
}
