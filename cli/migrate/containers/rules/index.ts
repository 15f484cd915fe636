import { linkClasses } from "../../classes/link.js";
import type { Plan } from "../plan.js";
import { keepCleanUp, keepScopes } from "./lifetimes.js";
import { keepDependencies } from "./dependencies.js";
import { keepByLoadOrder } from "./load-order.js";
import { keepRegistrations } from "./registrations.js";
import { keepContainer, keepUses, keepWhatOtherCodeNeeds } from "./uses.js";

/** Each rule leaves some things with the old container. An item is listed with the first reason that is found. */
const RULES: readonly ((plan: Plan) => void)[] = [
  keepRegistrations,
  keepByLoadOrder,
  keepCleanUp,
  keepWhatOtherCodeNeeds,
  (plan) => linkClasses(plan.context, plan.allProviders(), plan.leftovers),
  keepDependencies,
  keepScopes,
  keepUses,
  keepContainer,
];

export function decideWhatStays(plan: Plan): void {
  for (const rule of RULES) rule(plan);
}
