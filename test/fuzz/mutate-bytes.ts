import { Reader, Writer } from "tagwire";
import { attempt } from "./checks.js";
import type { Dice } from "./dice.js";
import { HOSTILE_NAMES } from "./hostile.js";

/** A field. With a length, its content may be fields too, and the length is written anew. */
type Record = { tag: number; content: Uint8Array | Record[] };

const NUMBERS = [0, 1, 2, 3, 5, 9, 10, 11, 14, 18, 127, 128, 998, 1001, 19_000, 2 ** 29, 2 ** 31 - 1, 2 ** 32, -1];
const BYTES = [0, 1, 0x7f, 0x80, 0xc0, 0xed, 0xf4, 0xff];
const varint = (value: number) => Writer.create().int64(value).finish();

function split(bytes: Uint8Array, depth = 8): Record[] | undefined {
  if (depth === 0) return undefined;
  return attempt(() => {
    const records: Record[] = [];
    for (const reader = Reader.create(bytes); reader.pos < reader.len; ) {
      const tag = reader.uint32();
      const start = reader.pos;
      if ((tag & 7) === 2) {
        const content = reader.bytes();
        records.push({ tag, content: split(content, depth - 1) ?? content });
      } else {
        if ((tag & 7) !== 3 && (tag & 7) !== 4) reader.skipType(tag & 7);
        records.push({ tag, content: bytes.subarray(start, reader.pos) });
      }
    }
    return records;
  }).value;
}

function join(content: Record["content"]): Uint8Array {
  if (!Array.isArray(content)) return content;
  const parts = content.flatMap(({ tag, content }) => {
    const bytes = join(content);
    return (tag & 7) === 2 ? [varint(tag), varint(bytes.length), bytes] : [varint(tag), bytes];
  });
  return Buffer.concat(parts);
}

const listsIn = (records: Record[]): Record[][] => [
  records,
  ...records.flatMap(({ content }) => (Array.isArray(content) ? listsIn(content) : [])),
];

export function damage(dice: Dice, bytes: Uint8Array): Uint8Array {
  const at = dice.integer(0, bytes.length);
  const inserted = dice.either<Iterable<number>>(
    () => [],
    () => [dice.pick(BYTES)],
    () => [dice.integer(0, 255)],
    () => [bytes[at] ^ (1 << dice.integer(0, 7))],
    () => [bytes[at] | 128, ...dice.several(10, () => 128), dice.pick([0, 0, 1, 0x7f])],
    () => varint(dice.pick(NUMBERS)),
  );
  const rest = dice.oneIn(8) ? [] : bytes.subarray(at + dice.pick([0, 1, 1]));
  return Buffer.concat([bytes.subarray(0, at), Uint8Array.from(inserted), Uint8Array.from(rest)]);
}

/** Changes a message by whole fields at any depth, so that the lengths around a change mostly stay right. */
export function mutateBytes(dice: Dice, bytes: Uint8Array): Uint8Array {
  const top = split(bytes) ?? [];
  const lists = listsIn(top);
  const records = lists.flat();
  for (let count = records.length && dice.integer(1, 3); count > 0; count--) {
    const record = dice.pick(records);
    const list = dice.pick(lists);
    const at = dice.integer(0, list.length);
    const copy = ({ tag, content }: Record) => ({ tag, content: join(content) });
    const isVarint = (record.tag & 7) === 0;
    dice.either<unknown>(
      () => list.splice(at, 1),
      () => list.splice(at, 0, copy(record)),
      () => list.push(...list.map(copy).reverse()),
      () => list.splice(at, 0, { tag: record.tag, content: new Uint8Array((record.tag & 7) === 2 ? 0 : 1) }),
      () => list.splice(at, 0, { tag: dice.integer(1, 20) * 8, content: varint(dice.pick(NUMBERS)) }),
      () => (record.tag = dice.integer(1, 20) * 8 + (record.tag & 7)),
      () => (record.tag = record.tag - (record.tag & 7) + dice.pick([0, 1, 2, 2, 2, 3, 4, 5, 7])),
      () => (record.content = damage(dice, join(record.content))),
      () => (record.content = join(dice.pick(records.filter(({ tag }) => (tag & 7) === (record.tag & 7))).content)),
      () => (record.content = isVarint ? varint(dice.pick(NUMBERS)) : Buffer.from(dice.pick(HOSTILE_NAMES))),
    );
  }
  return dice.oneIn(5) ? damage(dice, join(top)) : join(top);
}
