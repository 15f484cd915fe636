import { component, type Current } from "reactor-di";

/** A singleton that still knows which request it is serving. */
@component
export class Logger {
  /** Looked up at each read. It is `undefined` outside a request. */
  declare private requestId?: Current<string>;

  log(message: string): void {
    console.log(this.requestId ? `[${this.requestId}] ${message}` : message);
  }
}
