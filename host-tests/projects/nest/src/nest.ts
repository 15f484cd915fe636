import { Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { module } from "reactor-di";
import { App } from "./app.js";

@module
class Services {
  declare app: App;
}

// Nest finds this parameter by the metadata that SWC writes after the plugin has run.
@Injectable()
class Desk {
  constructor(readonly services: Services) {}
}

@Module({ providers: [Desk, Services] })
class Root {}

const context = await NestFactory.createApplicationContext(Root, { logger: false });
console.log(context.get(Desk).services.app.greet());
