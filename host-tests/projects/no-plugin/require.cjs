const { App } = require("greeting-library");

console.log(new App().greet());
