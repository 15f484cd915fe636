import { module } from "reactor-di";
import type { App } from "../src/app";
import { Counter } from "./counter";

@module
class PageModule {
  declare app: App;
}

export default function Page() {
  return (
    <>
      <p>Server: {new PageModule().app.greet()}</p>
      <Counter />
    </>
  );
}
