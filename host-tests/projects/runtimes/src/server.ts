// Express requires JSON, and ES modules that have imports.
import express from "express";
import { cached } from "reactor-di";
import "./common.cts";

class Server {
  @cached get app() {
    return express();
  }
}

console.log(typeof new Server().app.listen);
