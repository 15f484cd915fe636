import type * as t from "@babel/types";
import type { Query, Types } from "../project/types.js";
import type { Source } from "../source/source.js";
import { lastNameOf } from "../source/usage.js";

const PACKAGES =
  /\/node_modules\/(@nestjs\/[^/]+|@inversifyjs\/[^/]+|@angular\/core|inversify|tsyringe|typedi|awilix)\//;

/**
 * Whether a call is to another injector, as `app.get(Core)` and `@Inject(Core)` are. A module's class is only a
 * token there: that injector cannot give the module an owner or values.
 */
export function* isCallToOtherInjector(types: Types, source: Source, call: t.CallExpression): Query<boolean> {
  const callee = lastNameOf(call.callee);
  const type = callee && (yield* types.at(source, callee));
  const symbol = type && (yield* type.getSymbol.gen());
  return PACKAGES.test(symbol?.declarations[0]?.path ?? "");
}
