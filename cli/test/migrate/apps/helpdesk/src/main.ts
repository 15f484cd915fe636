import "reflect-metadata";
import { NestFactory } from "@nestjs/core";
import { AppModule } from "./app.module.js";

export async function bootstrap() {
  const app = await NestFactory.create(AppModule, { logger: ["error"], abortOnError: false });
  await app.listen(0, "127.0.0.1");
  return app;
}
