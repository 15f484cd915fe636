import { type DynamicModule, Module } from "@nestjs/common";
import { Database } from "./database.js";

export class Table<Row extends { id: number }> {
  constructor(readonly rows: Row[]) {}

  insert(values: Omit<Row, "id">): Row {
    const row = { id: this.rows.length + 1, ...values } as Row;
    this.rows.push(row);
    return row;
  }
}

@Module({})
export class TableModule {
  static forFeature(token: string): DynamicModule {
    const provider = {
      provide: token,
      useFactory: (db: Database) => new Table(db.rowsOf<never>(token)),
      inject: [Database],
    };
    return { module: TableModule, providers: [provider], exports: [provider] };
  }
}
