import type {
  Descriptor,
  EnumDescriptor,
  ExtensionRange,
  MessageDescriptor,
  ReservedRange,
} from "../../descriptor/model.js";
import { isIdentifier } from "../language.js";
import type { Reporter } from "../reporter.js";

type Range = ReservedRange | ExtensionRange;

/** Ranges in order, for finding the one that holds a number. */
export class RangeIndex<Item extends Range> {
  private readonly sorted: Item[];

  /** `excess` is 1 where ends are exclusive, and otherwise 0. */
  constructor(
    ranges: Item[],
    private readonly excess: number,
  ) {
    this.sorted = ranges.filter(({ start, end }) => start <= end - excess).sort((a, b) => a.start - b.start);
  }

  find(number: number): Item | undefined {
    const { sorted } = this;
    let low = 0;
    for (let high = sorted.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (sorted[middle].start <= number) low = middle + 1;
      else high = middle;
    }
    return low > 0 && number <= sorted[low - 1].end - this.excess ? sorted[low - 1] : undefined;
  }

  reportOverlaps(owner: Descriptor, reporter: Reporter): void {
    let furthest: Item | undefined;
    for (const range of this.sorted) {
      if (furthest && range.start <= furthest.end - this.excess) {
        reporter.error(owner, "overlapping-ranges", `the number ${range.start} is in two ranges`, {
          at: range.node,
          related: { element: owner, at: furthest.node, message: "the other range" },
        });
      }
      if (!furthest || range.end > furthest.end) furthest = range;
    }
  }
}

/** Checks a message's or an enum's ranges and reserved names, and its members against them. */
export function checkReservations(owner: MessageDescriptor | EnumDescriptor, reporter: Reporter): void {
  const isMessage = owner.kind === "message";
  const ranges: Range[] = isMessage ? [...owner.reservedRange, ...owner.extensionRange] : owner.reservedRange;
  if (ranges.length === 0 && owner.reservedName.length === 0) return;
  const excess = isMessage ? 1 : 0;
  for (const { start, end, node: at } of ranges) {
    if (isMessage && start <= 0) reporter.error(owner, "invalid-range", "field numbers start at 1", { at });
    else if (isMessage && end === -(2 ** 31))
      reporter.error(owner, "invalid-range", "this range ends too high", { at });
    else if (start > end - excess) reporter.error(owner, "invalid-range", "this range ends before it starts", { at });
  }
  const index = new RangeIndex(ranges, excess);
  index.reportOverlaps(owner, reporter);
  const names = checkReservedNames(owner, reporter);
  for (const member of isMessage ? owner.field : owner.value) {
    const range = index.find(member.number);
    if (range) {
      const use = "kind" in range ? "set aside for extensions" : "reserved";
      reporter.error(member, "reserved-number", `the number ${member.number} is ${use}`, {
        at: member.node?.number,
        related: { element: owner, at: range.node, message: `${use} here` },
      });
    }
    if (names.has(member.name)) {
      const related = { element: owner, at: names.get(member.name), message: "reserved here" };
      reporter.error(member, "reserved-name", `the name "${member.name}" is reserved`, { related });
    }
  }
}

function checkReservedNames(owner: MessageDescriptor | EnumDescriptor, reporter: Reporter) {
  const body = owner.node && "body" in owner.node ? owner.node.body : [];
  const nodes = body.flatMap((statement) => (statement.kind === "reserved" ? statement.names : []));
  const names = new Map<string, (typeof nodes)[number] | undefined>();
  for (const [index, name] of owner.reservedName.entries()) {
    const at = nodes[index];
    if (names.has(name)) {
      const related = { element: owner, at: names.get(name), message: "first reserved here" };
      reporter.error(owner, "duplicate-reserved", `the name "${name}" is reserved twice`, { at, related });
    } else names.set(name, at);
    if (at && !isIdentifier(name)) reporter.warning(owner, "invalid-name", `nothing could be named "${name}"`, { at });
  }
  return names;
}
