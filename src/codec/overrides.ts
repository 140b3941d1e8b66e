import type { Fields, Overrides } from "../plan/plan.js";
import { settings } from "../wire/settings.js";
import type { Codec } from "./codec.js";
import { decoding } from "./decoding.js";
import { tooDeep } from "./fault.js";
import { bytesAt } from "./read.js";
import { skipValue } from "./skip.js";
import { writeRaw } from "./write.js";

/** Runs a user's function with only `depth` levels left, since it starts to count again. */
function within<Result>(depth: number, offset: number, call: () => Result): Result {
  if (depth < 0) throw tooDeep(offset);
  const { recursionLimit, readerLimit } = settings;
  settings.recursionLimit = settings.readerLimit = depth;
  try {
    return call();
  } finally {
    settings.recursionLimit = recursionLimit;
    settings.readerLimit = readerLimit;
  }
}

/** The codec that other types use for a type whose `encode` or `decode` a user has replaced. */
export function withOverrides(codec: Codec, { encode, decode }: Overrides): Codec {
  return {
    ...codec,
    encode(out, pos, depth, message) {
      if (!encode) return codec.encode(out, pos, depth, message);
      return writeRaw(
        out,
        pos,
        within(depth, 0, () => encode(message as object).finish()),
      );
    },
    decode(bytes, pos, end, depth, previous, endTag) {
      if (!decode) return codec.decode(bytes, pos, end, depth, previous, endTag);
      const groupEnd = endTag && skipValue(bytes, pos, pos, end, depth + 1, endTag - 1);
      if (endTag) for (end = groupEnd - 1; (endTag >>>= 7); ) end--;
      const message: Fields = within(depth, pos, () => decode(bytesAt(bytes, pos, end - pos)));
      decoding.groupEnd = groupEnd;
      return message;
    },
  };
}
