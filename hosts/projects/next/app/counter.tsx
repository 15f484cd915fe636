"use client";

import { useEffect, useState } from "react";
import { module } from "reactor-di";
import type { App } from "../src/app";

@module
class CounterModule {
  declare app: App;
}

export function Counter() {
  const [greeting, setGreeting] = useState("");
  const [clicks, setClicks] = useState(0);
  // An effect runs only in the browser.
  useEffect(() => setGreeting(new CounterModule().app.greet()), []);
  return (
    <>
      <p>Client: {greeting}</p>
      <button onClick={() => setClicks(clicks + 1)}>Clicks: {clicks}</button>
    </>
  );
}
