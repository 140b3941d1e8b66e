import { parseArgs } from "node:util";

const list = (text) => text?.split(",");

/** The flags that every suite takes, and any of its own in `parseArgs` form. */
export function parseOptions(extra = {}) {
  const { values } = parseArgs({
    options: {
      workloads: { type: "string" },
      only: { type: "string" },
      contenders: { type: "string" },
      processes: { type: "string", default: "3" },
      rounds: { type: "string", default: "7" },
      runtime: { type: "string", default: process.execPath },
      ...extra,
    },
  });
  return {
    ...values,
    only: list(values.only),
    contenders: list(values.contenders),
    processes: Number(values.processes),
    rounds: Number(values.rounds),
  };
}
