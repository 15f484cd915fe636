// The strategy says whether providers are singletons. `Transient` and `@cached` make exceptions.
import { cached, CachingStrategy, module, type Transient } from "reactor-di";

let tickets = 0;

class Ticket {
  number = ++tickets;
}

@module(CachingStrategy.DISABLED)
class Uncached {
  declare ticket: Ticket;

  @cached get first(): Ticket {
    return this.ticket;
  }
}

@module(CachingStrategy.NOT_THREAD_SAFE)
class Cached {
  declare ticket: Ticket;
  declare next: Transient<Ticket>;
}

const uncached = new Uncached();
console.log(uncached.ticket.number, uncached.ticket.number); // => 1 2
console.log(uncached.first.number, uncached.first.number); // => 3 3

const app = new Cached();
console.log(app.ticket.number, app.ticket.number); // => 4 4
console.log(app.next.number, app.next.number); // => 5 6
