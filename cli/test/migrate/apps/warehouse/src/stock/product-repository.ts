import { injectable, injectFromBase } from "inversify";
import { CountRepository } from "./repository.js";

@injectable()
@injectFromBase({ extendConstructorArguments: false, extendProperties: true })
export class ProductRepository extends CountRepository {
  constructor() {
    super("products");
  }
}
