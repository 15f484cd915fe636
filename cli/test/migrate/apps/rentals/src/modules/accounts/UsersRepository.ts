import { inject, injectable } from "tsyringe";
import { Database } from "../../shared/Database";
import { Repository } from "../../shared/Repository";
import { Sequence } from "../../shared/Sequence";
import { TOKENS } from "../../shared/tokens";
import type IUsersRepository from "./IUsersRepository";
import type { User } from "./IUsersRepository";

@injectable()
class UsersRepository extends Repository<User> implements IUsersRepository {
  protected readonly name = "users";

  constructor(database: Database, @inject(TOKENS.Ids) sequence: Sequence) {
    super(database, sequence);
  }

  findByEmail(email: string): User | undefined {
    return this.all().find((user) => user.email === email);
  }
}

export default UsersRepository;
