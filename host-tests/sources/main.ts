import { App } from "./app.js";

console.log(new App().greet());
