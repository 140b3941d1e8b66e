import { TagwireError } from "../errors.js";

/** A place in a schema. A file from a descriptor set has no lines, so there only `file` is set. */
export interface SourcePlace {
  /** The path that the file was read from, or else its import name. */
  file: string;
  /** Lines and columns count from 1, and `endColumn` is exclusive. */
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
  /** The text of `line`. */
  sourceLine?: string;
}

export interface Diagnostic extends SourcePlace {
  severity: "error" | "warning";
  /** A stable, kebab-case name for the cause, such as `"duplicate-name"`. */
  code: string;
  message: string;
  /** What is likely to mend it. */
  hint?: string;
  /** For a clash, the other side of it. */
  related?: SourcePlace & { message: string };
}

/** A schema that protoc would refuse. The message shows the first errors; `diagnostics` has all, with the warnings. */
export class CompileError extends TagwireError {
  override name = "CompileError";
  declare readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const shown = errors.slice(0, SHOWN_ERRORS).map((error) => formatDiagnostic(error));
    if (errors.length > SHOWN_ERRORS) shown.push(`and ${errors.length - SHOWN_ERRORS} more`);
    const count = errors.length === 1 ? "an error" : `${errors.length} errors`;
    super("invalid-schema", `the schema has ${count}\n\n${shown.join("\n\n")}`);
    // Not enumerable, or Node would print them all a second time below the message.
    Object.defineProperty(this, "diagnostics", { value: diagnostics });
  }
}

const SHOWN_ERRORS = 20;
/** A longer line is shown only around the place. */
const EXCERPT_WIDTH = 160;

type Paint = (text: string) => string;

/** Functions that colour text, such as those of picocolors. */
export type Palette = Record<"red" | "yellow" | "blue" | "bold", Paint>;

const PLAIN: Palette = { red: String, yellow: String, blue: String, bold: String };

/** Several lines, without a final line break: the message, the source underlined, the other place and the hint. */
export function formatDiagnostic(diagnostic: Diagnostic, { red, yellow, blue, bold }: Palette = PLAIN): string {
  const { severity, code, message, related, hint } = diagnostic;
  const paint = severity === "error" ? red : yellow;
  const margin = " ".repeat(String(Math.max(diagnostic.line ?? 0, related?.line ?? 0)).length);
  const show = (place: SourcePlace, mark: string, paintMark: Paint, note = ""): string[] => {
    const { file, line, column } = place;
    const arrow = `${margin}${blue("-->")} ${visible(file)}`;
    if (line === undefined) return [note ? `${arrow}: ${note}` : arrow];
    const { text, indent, width } = excerpt(place);
    return [
      `${arrow}:${line}:${column}`,
      `${blue(`${String(line).padStart(margin.length)} |`)} ${text}`.trimEnd(),
      `${margin} ${blue("|")} ${" ".repeat(indent)}${paintMark(`${mark.repeat(width)} ${note}`.trimEnd())}`,
    ];
  };
  return [
    bold(`${paint(`${severity}[${code}]`)}: ${visible(message)}`),
    ...show(diagnostic, "^", paint),
    ...(related ? show(related, "-", blue, visible(related.message)) : []),
    ...(hint ? [`${margin} ${blue("=")} ${bold("hint")}: ${visible(hint)}`] : []),
  ].join("\n");
}

/** Text from a schema must not steer the terminal. */
function visible(text: string): string {
  return text.replaceAll("\t", "    ").replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

/** East Asian characters and emoji take two cells. */
function cells(text: string): number {
  const wide = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;
  return [...text.replace(wide, "  ")].length;
}

function excerpt({ sourceLine = "", line, column = 1, endLine, endColumn = column }: SourcePlace) {
  const from = column > EXCERPT_WIDTH * 0.75 ? column - EXCERPT_WIDTH / 4 : 0;
  const to = from + EXCERPT_WIDTH;
  const lead = from > 0 ? "..." : "";
  const marked = sourceLine.slice(column - 1, Math.min(to, endLine === line ? endColumn - 1 : to));
  return {
    text: lead + visible(sourceLine.slice(from, to)) + (to < sourceLine.length ? "..." : ""),
    indent: lead.length + cells(visible(sourceLine.slice(from, column - 1))),
    width: Math.max(1, cells(visible(marked))),
  };
}
