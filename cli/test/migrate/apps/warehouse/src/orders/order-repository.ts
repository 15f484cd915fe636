import { injectable, injectFromBase } from "inversify";
import { CountRepository } from "../stock/repository.js";

@injectable()
@injectFromBase({ extendConstructorArguments: false, extendProperties: true })
export class OrderRepository extends CountRepository {
  constructor() {
    super("orders");
  }
}
