export * from "reactor-di";
