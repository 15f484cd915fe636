import { App } from "./app.js";

postMessage(new App().greet());
