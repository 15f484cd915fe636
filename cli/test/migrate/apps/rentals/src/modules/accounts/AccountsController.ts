import { container } from "tsyringe";
import { AuthenticateUseCase } from "./AuthenticateUseCase";
import { CreateUserUseCase } from "./CreateUserUseCase";

interface Credentials {
  email: string;
  password: string;
}

export class AccountsController {
  create({ email, password }: Credentials) {
    const createUser = container.resolve(CreateUserUseCase);
    return createUser.execute(email, password);
  }

  signIn({ email, password }: Credentials) {
    return container.resolve(AuthenticateUseCase).execute(email, password);
  }
}
