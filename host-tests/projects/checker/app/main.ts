import { Service } from "@app/parts/service";
import { module as root } from "reactor-di";

@root
class App {
  declare service: Service;
  database = "db";
  logger = {};
}

export const app = new App();
