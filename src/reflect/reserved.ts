import { demand, fail } from "./errors.js";
import type { Reserved } from "./json.js";

export function reservedFromJSON({ reserved }: { reserved?: Reserved }): Reserved {
  demand(!reserved || (Array.isArray(reserved) && reserved.every(Boolean)), "reserved must list ranges and names");
  return reserved as Reserved;
}

export function isReservedId(reserved: Reserved | undefined, id: number): boolean {
  return !!reserved?.some((range) => typeof range !== "string" && range[0] <= id && id <= range[1]);
}

export function isReservedName(reserved: Reserved | undefined, name: string): boolean {
  return !!reserved?.includes(name);
}

/** Throws if `owner` may not have a member of this number or name. */
export function checkReserved(owner: { reserved: Reserved | undefined }, id: number, name: string): void {
  if (isReservedId(owner.reserved, id)) fail("reserved", `id ${id} is reserved in ${owner}`);
  if (isReservedName(owner.reserved, name)) fail("reserved", `name '${name}' is reserved in ${owner}`);
}
