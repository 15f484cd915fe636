import { build, module } from "reactor-di";
import { OnlyParameters, OnlyPrivateGetter, Subclass, WithField } from "./parts.js";

@module
class App {
  declare onlyParameters: OnlyParameters;
  declare onlyPrivateGetter: OnlyPrivateGetter;
  declare withField: WithField;
  declare subclass: Subclass;
  host = "localhost";
  port = 80;
}

@module
class Empty extends App {}

const app = new Empty();
const parts = [app.onlyParameters, app.onlyPrivateGetter, app.withField, build(app, Subclass)];
console.log([...parts.map(({ host }) => host), app.subclass.port].join(" "));
