import "reflect-metadata";
import { component, module } from "reactor-di";
import { Column, Entity, getMetadataArgsStorage, PrimaryColumn } from "typeorm";

@Entity()
class User {
  @PrimaryColumn() id!: number;
  @Column() name!: string;
}

@component
class Users {
  entity = User;
}

@module
class App {
  declare users: Users;
}

test("TypeORM reads the types of its columns from decorator metadata", () => {
  const columns = getMetadataArgsStorage().filterColumns(new App().users.entity);
  expect(columns.map(({ options }) => options.type)).toEqual([Number, String]);
});
