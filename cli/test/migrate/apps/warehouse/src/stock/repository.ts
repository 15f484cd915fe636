import { inject, injectable, unmanaged } from "inversify";
import { Connection } from "../infrastructure/connection.js";
import TYPES from "../types.js";

@injectable()
export abstract class CountRepository {
  @inject(TYPES.Connection)
  protected readonly db!: Connection;

  constructor(@unmanaged() private readonly table: string) {}

  get(key: string): number {
    return this.db.rows.get(`${this.table}/${key}`) ?? 0;
  }

  add(key: string, amount: number): number {
    this.db.rows.set(`${this.table}/${key}`, this.get(key) + amount);
    return this.get(key);
  }
}
