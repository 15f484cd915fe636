import { App } from "greeting-library";

console.log(new App().greet());
