import { Injectables } from "../classes/read.js";
import type { Codebase } from "../code/codebase.js";
import type { Facts } from "../code/facts.js";
import type { Editors } from "../editing/editor.js";
import { type Item, subjectOf } from "../leftovers.js";
import { nothingMoves, type Outcome } from "../outcome.js";
import type { ContainerLibrary } from "./library.js";
import { Plan } from "./plan.js";
import { decideWhatStays } from "./rules/index.js";
import { Survey } from "./survey.js";
import { Writer } from "./write/index.js";

/** Moves a project from the containers of tsyringe or InversifyJS to modules. */
export function migrateContainers(
  library: ContainerLibrary,
  code: Codebase,
  facts: Facts,
  editors: Editors,
): Outcome {
  const survey = new Survey({ code, facts, injectables: new Injectables(code, facts, library) }, library);
  if (survey.blockers.length > 0) return nothingMoves(survey.blockers, "Every provider");

  const plan = new Plan(survey);
  decideWhatStays(plan);
  new Writer(plan, editors).write();
  const moved = plan.allProviders().filter((each) => plan.moves(each));
  const notes = [
    moved.some((each) => each.onDispose ?? library.disposeMethodsOf(plan.context, each).length > 0) &&
      "dispose cleans up one object at a time, each before its dependencies. The container started all at once.",
    moved.some(({ isAsync }) => isAsync) &&
      "start runs every asynchronous factory. The container ran each at its first use.",
    plan.classes().some((each) => plan.moves(each) && each.fields.length > 0) &&
      "An injected field is filled at its first read. The container filled it after construction.",
  ];
  return {
    moved: moved.length,
    leftovers: plan.leftovers.list((item) => subjectIn(plan, item)),
    notes: notes.filter((note) => note !== false),
  };
}

function subjectIn(plan: Plan, item: Item): string {
  if (item === plan.scopes) return "The child container";
  return subjectOf(item) ?? ("receiver" in item ? "This call" : "The container");
}
