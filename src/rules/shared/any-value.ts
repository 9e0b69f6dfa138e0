import { boolean, integer } from "../../syntax/build.js";
import type { Expression, ScalarType } from "../../syntax/tree.js";

/** A value to put where one of this type is needed and none will be used. */
export function anyValue(type: ScalarType): Expression {
  if (type === "symbol") return { kind: "symbol", value: 0x20 };
  return type === "integer" ? integer(0) : boolean(false);
}
