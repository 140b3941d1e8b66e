import { readdirSync, readFileSync } from "node:fs";
import { repoPath } from "../support/protoc.js";

// Each line of cases/*.txt is `OUTCOME DIALECT: SCHEMA`, which becomes a.proto.
// - OUTCOME is `ok`, or the code of the first error, or `ok:` and the code of the first warning.
// - DIALECT is a syntax, an edition or `none`. A `+` after it imports descriptor.proto.
// - ` || NAME DIALECT: SCHEMA` adds another file, and `¶` is a line break.
// - A line `= TEXT` goes in front of the schemas below it, or behind them if it starts with `||`.

export type Files = Record<string, string>;

export interface Case {
  section: string;
  /** The line of the table, without its outcome. */
  text: string;
  outcome: string;
  files: Files;
}

function source(text: string): string {
  const [, dialect, plus, schema] = /^(\w+)(\+?): ?(.*)$/.exec(text) as string[];
  const header = dialect === "none" ? "" : `${dialect.startsWith("proto") ? "syntax" : "edition"} = "${dialect}";\n`;
  return `${header}${plus && 'import "google/protobuf/descriptor.proto";\n'}${schema.replaceAll("¶", "\n")}`;
}

function filesOf(text: string, shared = ""): Files {
  const whole = shared.startsWith("||")
    ? `${text} ${shared}`
    : text.replace(":", (colon) => `${colon}${shared && ` ${shared}¶`}`);
  const [first, ...others] = whole.split(" || ");
  const named = others.map((other) => [other.slice(0, other.indexOf(" ")), other.slice(other.indexOf(" ") + 1)]);
  return Object.fromEntries([["a.proto", first], ...named].map(([name, schema]) => [name, source(schema)]));
}

export function readTable(): Case[] {
  const folder = repoPath("test/compiler/cases");
  const cases: Case[] = [];
  for (const name of readdirSync(folder).sort()) {
    let [section, shared] = ["", ""];
    for (const line of readFileSync(`${folder}/${name}`, "utf8").split(/\r?\n/).filter(Boolean)) {
      const [outcome] = line.split(" ", 1);
      const text = line.slice(outcome.length + 1);
      if (outcome === "#") section = text;
      else if (outcome === "=") shared = text;
      else cases.push({ section, text, outcome, files: filesOf(text, shared) });
    }
  }
  return cases;
}
