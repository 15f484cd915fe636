"use client";

import { useEffect, useState } from "react";
import { module } from "reactor-di";
import type { App } from "../src/app";

@module
class CounterModule {
  declare app: App;
}

export function Counter() {
  const [isInBrowser, setIsInBrowser] = useState(false);
  const [clicks, setClicks] = useState(0);
  useEffect(() => setIsInBrowser(true), []);
  return (
    <>
      <p>Client: {isInBrowser && new CounterModule().app.greet()}</p>
      <button onClick={() => setClicks(clicks + 1)}>Clicks: {clicks}</button>
    </>
  );
}
