import { inject, injectable, multiInject, optional } from "inversify";
import type { Publisher, Subscriber, Tracer, WarehouseEvent } from "../interfaces.js";
import TYPES from "../types.js";

@injectable()
export class EventBus implements Publisher {
  published = 0;

  constructor(
    @multiInject(TYPES.Subscriber) private readonly subscribers: Subscriber[],
    @inject(TYPES.Tracer) @optional() private readonly tracer?: Tracer,
  ) {}

  publish(event: WarehouseEvent): void {
    this.published++;
    this.tracer?.span(event.type);
    for (const subscriber of this.subscribers) subscriber.handle(event);
  }
}
