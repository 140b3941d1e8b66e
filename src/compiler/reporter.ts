import type { Descriptor, FileDescriptor } from "../descriptor/model.js";
import type { Option, Span } from "../syntax/ast.js";
import type { Diagnostic, SourcePlace } from "./diagnostics.js";
import { Lines } from "./lines.js";

export interface Details {
  /** Narrower than the element's name, which is the default. */
  at?: Span;
  /** A function is only called for the first few diagnostics, so it may be slow. */
  hint?: string | (() => string | undefined);
  related?: { element: Descriptor; at?: Span; message: string };
}

const SLOW_HINTS = 100;
/** Of each severity. Later ones are dropped, which bounds the memory that a broken file can take. */
const MAX_DIAGNOSTICS = 10_000;

/** Collects what the passes find. */
export class Reporter {
  private readonly found = new Map<string, Diagnostic[]>();
  private readonly seen = new Set<string>();
  private readonly lines = new Map<FileDescriptor, Lines>();
  private readonly counts = { error: 0, warning: 0 };

  get hasErrors(): boolean {
    return this.counts.error > 0;
  }

  /** File by file, each in source order. */
  get diagnostics(): Diagnostic[] {
    const inOrder = (a: Diagnostic, b: Diagnostic) =>
      (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
    return [...this.found.values()].flatMap((diagnostics) => diagnostics.sort(inOrder));
  }

  error(element: Descriptor, code: string, message: string, details?: Details): undefined {
    this.report("error", element, code, message, details);
  }

  warning(element: Descriptor, code: string, message: string, details?: Details): undefined {
    this.report("warning", element, code, message, details);
  }

  report(
    severity: Diagnostic["severity"],
    element: Descriptor,
    code: string,
    text: string,
    details: Details = {},
  ): void {
    if (this.counts[severity] >= MAX_DIAGNOSTICS) return;
    const place = this.place(element, details.at);
    const isPlaced = place.line !== undefined || element.kind === "file";
    const message = isPlaced ? text : `${(element.name ? element : element.parent)?.fullName}: ${text}`;
    // Options are copied to each range of a statement and to the fields of a map's entry, and their errors with them.
    const key = `${place.file}:${place.line}:${place.column}:${message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const diagnostic: Diagnostic = { severity, code, message, ...place };
    const { hint, related } = details;
    const advice = typeof hint !== "function" ? hint : this.counts[severity] < SLOW_HINTS && hint();
    if (advice) diagnostic.hint = advice;
    if (related) diagnostic.related = { message: related.message, ...this.place(related.element, related.at) };
    this.counts[severity]++;
    const earlier = this.found.get(place.file);
    if (earlier) earlier.push(diagnostic);
    else this.found.set(place.file, [diagnostic]);
  }

  private place(element: Descriptor, span = nameSpan(element)): SourcePlace {
    const { file } = element;
    const path = file.diskPath ?? file.name;
    if (!file.node || !span) return { file: path };
    const { source } = file.node;
    const lines = this.lines.get(file) ?? new Lines(source);
    this.lines.set(file, lines);
    const startOf = (line: number) => lines.startOf(line) + (line === 0 && source[0] === "\ufeff" ? 1 : 0);
    const line = lines.lineOf(span.start);
    const endLine = lines.lineOf(span.end);
    return {
      file: path,
      line: line + 1,
      column: Math.max(0, span.start - startOf(line)) + 1,
      endLine: endLine + 1,
      endColumn: Math.max(0, span.end - startOf(endLine)) + 1,
      sourceLine: source.slice(startOf(line), lines.endOf(line)),
    };
  }
}

function nameSpan(element: Descriptor): Span | undefined {
  return element.kind === "file" ? undefined : element.kind === "range" ? element.node : element.node?.name;
}

/** Where a standard option is set, such as `packed` or `features.enum_type`. */
export function optionSpan(element: Descriptor, name: string): Option | undefined {
  const path = name.split(".");
  return element.options?.written.find((option) =>
    option.name.every((part, index) => index >= path.length || (!part.isExtension && part.text === path[index])),
  );
}

/** Where a file names the import at this index of `imports`. */
export function importSpan(file: FileDescriptor, index: number): Span | undefined {
  return file.importNodes[index]?.path;
}
