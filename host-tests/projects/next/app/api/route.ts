import { component, create, type Lookup, module } from "reactor-di";
import type { App } from "../../src/app";

@component
class Reply {
  declare app: App;
  declare request: Request;

  text(): string {
    return `${this.request.method}: ${this.app.greet()}`;
  }
}

@module
class RequestModule {
  declare request: Lookup<Request>;
  declare app: App;
  declare reply: Reply;
}

export const GET = (request: Request): Response =>
  new Response(create(RequestModule, { request }).reply.text());
