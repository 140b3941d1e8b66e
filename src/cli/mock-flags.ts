import { type Command, InvalidArgumentError } from "commander";

export interface MockFlags {
  seed?: string;
  now?: Date;
}

function isoDate(text: string): Date {
  const date = new Date(text);
  if (/^\d{4}-\d\d-\d\d/.test(text) && !Number.isNaN(date.getTime())) return date;
  throw new InvalidArgumentError("Expected a date such as 2030-01-31.");
}

/** What `mock` and `serve` have in common. */
export function addMockFlags(command: Command): Command {
  return command
    .option("--seed <seed>", "any number or word; the same one gives the same samples")
    .option("--now <date>", "what sample dates are near (default: today, or a fixed day with --seed)", isoDate);
}
