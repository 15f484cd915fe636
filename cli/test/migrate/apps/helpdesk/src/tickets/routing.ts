import { Inject, Injectable, Scope } from "@nestjs/common";

export const RULES = Symbol("RULES");

export interface Rule {
  queueFor(title: string): string | undefined;
}

/** Each rule counts its own matches. */
@Injectable({ scope: Scope.TRANSIENT })
export class Counter {
  private count = 0;

  next(): number {
    return ++this.count;
  }
}

@Injectable()
export class OutageRule implements Rule {
  constructor(private readonly counter: Counter) {}

  queueFor(title: string) {
    return title.includes("down") ? `outage ${this.counter.next()}` : undefined;
  }
}

@Injectable()
export class BillingRule implements Rule {
  constructor(private readonly matches: Counter) {}

  queueFor(title: string) {
    return title.includes("invoice") ? `billing ${this.matches.next()}` : undefined;
  }
}

@Injectable()
export class Router {
  @Inject("DEFAULT_QUEUE") private readonly fallback!: string;

  constructor(@Inject(RULES) private readonly rules: Rule[]) {}

  queueFor(title: string): string {
    return (
      this.rules.reduce<string | undefined>((queue, rule) => queue ?? rule.queueFor(title), undefined) ??
      this.fallback
    );
  }
}
