import { cached, component, lawOfDemeter, type Lookup, module } from "@/custom/di";

@component
class Stamp {
  declare phase: Lookup<string>;

  @cached
  get text(): string {
    return `${this.phase}, stamped STAMP`;
  }
}

@lawOfDemeter("stamp")
@module
class Custom {
  phase = process.env.PHASE;
  declare stamp: Stamp;
  declare _text: string;
}

export const GET = (): Response => new Response(new Custom()._text);
