// Only an annotation names this package, so Vite's scanner sees it only in compiled code.
import type { EventEmitter } from "eventemitter3";
import { useEffect, useState } from "react";
import { CachingStrategy, module } from "reactor-di";
import type { App } from "./app.js";

@module(CachingStrategy.NOT_THREAD_SAFE)
class PageModule {
  declare app: App;
  declare events: EventEmitter;
}

const services = new PageModule();

export function Page() {
  const [clicks, setClicks] = useState(0);
  const [answer, setAnswer] = useState("");
  useEffect(() => {
    const count = () => setClicks((before) => before + 1);
    services.events.on("click", count);
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data }) => setAnswer(data));
    return () => {
      services.events.off("click", count);
      worker.terminate();
    };
  }, []);
  return (
    <>
      <p>Page: {services.app.greet()}</p>
      <p>Worker: {answer}</p>
      <button onClick={() => services.events.emit("click")}>Clicks: {clicks}</button>
    </>
  );
}
