import { module } from "reactor-di";
import { App } from "@app";

export const h = (tag: string, _: null, text: string) => `${tag}: ${text}`;

@module
class Page {
  declare app: App;
}

console.log(<p>{new Page().app.greet()}</p>);
