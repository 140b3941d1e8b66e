import { type Colors, count } from "../terminal.js";
import type { FieldRow } from "./walk.js";

interface Share {
  /** Tags and lengths included. */
  bytes: number;
  occurrences: number;
  children: Map<string, Share>;
}

const BAR_WIDTH = 24;
/** Smaller shares of nested fields are left out, which bounds the chart for recursive types too. */
const SMALLEST_NESTED_SHARE = 0.01;

const newShare = (): Share => ({ bytes: 0, occurrences: 0, children: new Map() });

/** Adds up the space that each field takes, over all the messages at the same path. */
export class SizeChart {
  private readonly root = newShare();
  /** The fields that enclose the latest row, with how far each is known to reach. */
  private readonly open: { share: Share; end: number }[] = [];

  add(row: FieldRow): void {
    this.open.length = row.depth;
    const { children } = this.open.at(-1)?.share ?? this.root;
    const label = row.name ?? `${row.number}`;
    const share = children.get(label) ?? newShare();
    children.set(label, share);
    share.occurrences++;
    this.open.push({ share, end: row.offset });
    // A group has no length, so it grows with its contents.
    for (const field of this.open) {
      if (row.end <= field.end) continue;
      field.share.bytes += row.end - field.end;
      field.end = row.end;
    }
  }

  /** One bar a field, largest first, as a share of `total` bytes. */
  lines(total: number, { cyan, dim }: Colors): string[] {
    const entries = flatten(this.root, "", total * SMALLEST_NESTED_SHARE);
    const labelWidth = entries.reduce((width, [label]) => Math.max(width, label.length), 0);
    const sizeWidth = count(total, "byte").length;
    return entries.map(([label, { bytes, occurrences }]) => {
      const filled = Math.round((bytes / total) * BAR_WIDTH);
      const bar = cyan("█".repeat(filled)) + dim("░".repeat(BAR_WIDTH - filled));
      const percent = `${((bytes / total) * 100).toFixed(1)}%`.padStart(6);
      const times = occurrences > 1 ? dim(`  ×${occurrences}`) : "";
      return `${label.padEnd(labelWidth)}  ${bar} ${percent}  ${count(bytes, "byte").padStart(sizeWidth)}${times}`;
    });
  }
}

function flatten(parent: Share, indent: string, smallest: number): [label: string, share: Share][] {
  return [...parent.children]
    .filter(([, share]) => indent === "" || share.bytes >= smallest)
    .sort(([, a], [, b]) => b.bytes - a.bytes)
    .flatMap(([label, share]) => [[indent + label, share], ...flatten(share, `${indent}  `, smallest)]);
}
