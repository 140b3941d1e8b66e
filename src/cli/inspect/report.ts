import { DecodeError } from "../../errors.js";
import type { MessagePlan } from "../../plan/plan.js";
import { type Colors, count, printable } from "../terminal.js";
import type { Fault } from "./records.js";
import { SizeChart } from "./sizes.js";
import { spacedHex } from "./values.js";
import { type FieldRow, Walker } from "./walk.js";

export interface ReportOptions {
  plan: MessagePlan | undefined;
  /** Whether long values are shown whole. */
  full: boolean;
  /** Whether only the size chart is shown. */
  sizesOnly: boolean;
  colors: Colors;
}

const WIRE_TYPE_NAMES = ["varint", "i64", "len", "group", "", "i32"];
const VALUE_WIDTH = 60;
const CONTEXT_BYTES = 8;

/** The lines that `tagwire inspect` prints. After them, throws a `DecodeError` if the payload is damaged. */
export function* report(bytes: Buffer, { plan, full, sizesOnly, colors }: ReportOptions): Generator<string> {
  const { bold, cyan, dim, red } = colors;
  const offsetWidth = Math.max("offset".length, `${bytes.length}`.length);
  const gutter = (offset: number | string, wire: string): string =>
    `${`${offset}`.padStart(offsetWidth)}  ${wire.padEnd(6)}  `;
  const chart = plan || sizesOnly ? new SizeChart() : undefined;
  const path: FieldRow[] = [];
  let error: DecodeError | undefined;
  let latest: Fault | undefined;

  if (!sizesOnly) yield `${dim(`${gutter("offset", "wire")}field`)}\n`;
  for (const row of new Walker(bytes, full ? Number.POSITIVE_INFINITY : VALUE_WIDTH).rows(plan)) {
    const indent = "  ".repeat(row.depth);
    if ("code" in row) {
      // A cut also cuts every message around it, whose lengths come earlier; the innermost says it best.
      if (latest && row.code === "truncated" && row.offset < latest.offset) continue;
      latest = row;
      const names = path.slice(0, row.depth).map(({ name, number }) => name ?? number);
      error ??= new DecodeError(row.code, row.reason, (plan ? [plan.fullName, ...names] : names).join("."), row.offset);
      if (!sizesOnly) yield `${red(`${gutter(row.offset, "error")}${indent}${row.reason}`)}\n`;
      continue;
    }
    path.length = row.depth;
    path.push(row);
    chart?.add(row);
    const label = `${cyan(row.number)}${row.name ? ` ${bold(row.name)}` : ""}`;
    if (!sizesOnly)
      yield `${dim(gutter(row.offset, WIRE_TYPE_NAMES[row.wireType]))}${indent}${label}: ${printable(row.value)}\n`;
  }
  if (chart) {
    yield `${sizesOnly ? "" : "\n"}${bold(`${plan?.fullName ?? "message"}: ${count(bytes.length, "byte")}`)}\n`;
    for (const line of chart.lines(bytes.length, colors)) yield `${line}\n`;
  }
  if (!error) return;
  const start = Math.max(0, error.offset - CONTEXT_BYTES);
  const margin = gutter(start, "bytes");
  yield `\n${dim(margin)}${spacedHex(bytes.subarray(start, error.offset + CONTEXT_BYTES))}\n`;
  yield `${" ".repeat(margin.length + (error.offset - start) * 3)}${red(`^^ offset ${error.offset}`)}\n`;
  throw error;
}
