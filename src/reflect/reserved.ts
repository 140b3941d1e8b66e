import { isObject, isString } from "../plan/fields.js";
import { demand, fail } from "./errors.js";
import type { Reserved } from "./json.js";

const isRange = (entry: unknown): boolean => Array.isArray(entry) && !entry.some(isObject);

export function reservedFromJSON({ reserved }: { reserved?: Reserved }): Reserved {
  const isValid = Array.isArray(reserved) && reserved.every((entry) => isString(entry) || isRange(entry));
  demand(!reserved || isValid, "reserved must list ranges and names");
  return (reserved || undefined) as Reserved;
}

export function extensionsFromJSON({ extensions }: { extensions?: number[][] }): number[][] {
  demand(!extensions || (Array.isArray(extensions) && extensions.every(isRange)), "extensions must list ranges");
  return (extensions || undefined) as number[][];
}

export function isReservedId(reserved: Reserved | undefined, id: number): boolean {
  return !!reserved?.some((range) => typeof range !== "string" && range[0] <= id && id <= range[1]);
}

export function isReservedName(reserved: Reserved | undefined, name: string): boolean {
  return !!reserved?.includes(name);
}

/** Throws if `owner` may not have a member of this number or name. */
export function checkReserved(owner: { reserved: Reserved | undefined }, id: number, name: string): void {
  const { reserved } = owner;
  if (!reserved || (reserved.length > SHORT_LIST && !indexOf(reserved).has(id, name))) return;
  if (isReservedId(reserved, id)) fail("reserved", `id ${id} is reserved in ${owner}`);
  if (isReservedName(reserved, name)) fail("reserved", `name '${name}' is reserved in ${owner}`);
}

/** A longer list is indexed, or a schema would cost its members times its ranges. */
const SHORT_LIST = 64;

const indexes = new WeakMap<Reserved, ReservedIndex>();

function indexOf(reserved: Reserved): ReservedIndex {
  let index = indexes.get(reserved);
  if (!index || index.length > reserved.length) indexes.set(reserved, (index = new ReservedIndex()));
  if (index.length < reserved.length) index.add(reserved.slice(index.length));
  return index;
}

/** Follows a list that grows between look-ups. */
class ReservedIndex {
  length = 0;
  private readonly names = new Set<string>();
  /** Sorted lists of ranges whose ends never fall. Each is over twice as long as the next, so there are few. */
  private readonly runs: number[][][] = [];

  add(entries: Reserved): void {
    const { runs } = this;
    this.length += entries.length;
    let run: number[][] = [];
    for (const entry of entries) {
      if (typeof entry === "string") this.names.add(entry);
      else if (entry[0] <= entry[1]) run.push(entry);
    }
    while (runs.length && runs[runs.length - 1].length <= run.length * 2) run = run.concat(runs.pop() as number[][]);
    let reach = -Infinity;
    runs.push(run.sort((a, b) => a[0] - b[0]).map(([start, end]) => [start, (reach = Math.max(reach, end))]));
  }

  has(id: number, name: string): boolean {
    return this.names.has(name) || this.runs.some((run) => covers(run, id));
  }
}

function covers(run: number[][], id: number): boolean {
  let low = 0;
  for (let high = run.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (run[middle][0] <= id) low = middle + 1;
    else high = middle;
  }
  return low > 0 && id <= run[low - 1][1];
}
