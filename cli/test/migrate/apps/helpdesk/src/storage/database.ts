import { Inject, Injectable, type OnApplicationShutdown } from "@nestjs/common";
import { journal } from "../journal.js";

export const CONNECTION = "CONNECTION";

export class Connection {
  readonly tables = new Map<string, unknown[]>();

  static async open(name: string): Promise<Connection> {
    await Promise.resolve();
    journal.push(`connected to ${name}`);
    return new Connection();
  }
}

@Injectable()
export class Database implements OnApplicationShutdown {
  constructor(@Inject(CONNECTION) private readonly conn: Connection) {}

  rowsOf<Row>(name: string): Row[] {
    if (!this.conn.tables.has(name)) this.conn.tables.set(name, []);
    return this.conn.tables.get(name) as Row[];
  }

  onApplicationShutdown() {
    journal.push("database closed");
  }
}
