import { Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { module } from "reactor-di";
import { mount } from "reactor-di/nest";
import { App } from "./app.js";

@module("not_thread_safe")
class Services {
  declare app: App;
}

// Nest finds this parameter by the metadata that SWC writes after the plugin has run.
@Injectable()
class Desk {
  constructor(readonly app: App) {}
}

@Module({ imports: [mount(Services, { offers: { app: App } })], providers: [Desk] })
class Root {}

const context = await NestFactory.createApplicationContext(Root, { logger: false, abortOnError: false });
console.log(context.get(Desk).app.greet());
