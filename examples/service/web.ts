import { randomUUID } from "node:crypto";
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import express, { type ErrorRequestHandler } from "express";
import { lawOfDemeter, start } from "reactor-di";
import { requestScope } from "reactor-di/express";
import { z } from "zod";
import { Refusal } from "./accounts.js";
import type { Logger } from "./logger.js";
import { type App, Visit } from "./modules.js";
import type { Settings } from "./settings.js";

const Payment = z.object({ to: z.string(), amount: z.number().int().positive() });

const refuse: ErrorRequestHandler = (error: unknown, _request, response, next) => {
  if (error instanceof z.ZodError) response.status(400).json({ error: z.prettifyError(error) });
  else if (error instanceof Refusal) response.status(422).json({ error: error.message });
  else next(error);
};

/** It depends on the whole app, so it is disposed of before anything that a request may use. */
@lawOfDemeter("_settings")
export class WebServer {
  declare private _settings: Settings;
  declare private _port: number;
  declare private logger: Logger;
  private readonly scoped;
  private server: Server | undefined = undefined;

  constructor(private readonly app: App) {
    this.scoped = requestScope(app, Visit, {
      values: (request) => ({
        requestId: request.get("x-request-id") ?? randomUUID(),
        account: String(request.params.account),
      }),
      current: true,
    });
  }

  /** Returns the address that it listens on. */
  async listen(): Promise<string> {
    const balances = this.scoped(async (visit, _request, response) => {
      await start(visit);
      response.json(this.app.accounts.ledger.balances());
    });
    const pay = this.scoped(async (visit, request, response) => {
      const { to, amount } = Payment.parse(request.body);
      const { payments } = await start(visit);
      payments.teller.pay(to, amount);
      response.sendStatus(201);
    });
    this.server = express()
      .get("/accounts", balances)
      .post("/accounts/:account/payments", express.json(), pay)
      .use(refuse)
      .listen(this._port, "127.0.0.1");
    await once(this.server, "listening");
    const address = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    this.logger.log(`Listening on ${address}`);
    return address;
  }

  /** Stops taking requests, and waits for those in progress. */
  async [Symbol.asyncDispose](): Promise<void> {
    if (!this.server?.listening) return;
    this.logger.log("Stopping.");
    await once(this.server.close(), "close");
    await this.scoped.drain();
    this.logger.log("Stopped.");
  }
}
