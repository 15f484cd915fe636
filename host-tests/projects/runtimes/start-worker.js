import "reactor-di/register";

await import("./src/main.ts");
