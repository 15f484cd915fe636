import { Database } from "./Database";
import { Sequence } from "./Sequence";
export abstract class Repository<Row extends { id: number }> {
  protected abstract readonly name: string;

  constructor(
    private readonly db: Database,
    private readonly ids: Sequence,
  ) {}

  all(): Row[] {
    return this.db.table<Row>(this.name);
  }

  find(id: number): Row | undefined {
    return this.all().find((row) => row.id === id);
  }

  add(values: Omit<Row, "id">): Row {
    const row = { id: this.ids.next(), ...values } as Row;
    this.all().push(row);
    return row;
  }
}
