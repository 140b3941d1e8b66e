import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { report } from "../../src/cli/inspect/report.js";
import { colorsFor } from "../../src/cli/terminal.js";
import { compile } from "../../src/compiler/index.js";
import { DecodeError } from "../../src/errors.js";
import { tagwire } from "../support/cli.js";
import { fromHex } from "../support/hex.js";
import { cwd, onPets, PET_BYTES } from "./pets.js";

describe("inspect", () => {
  it("guesses at fields without a schema", () => {
    const input = fromHex("08 96 01  12 02 68 69  1a 02 08 01  25 00 00 c0 3f  2b 08 02 2c  32 02 ff 1b");
    expect(tagwire(["inspect"], { input }).stdout).toMatchInlineSnapshot(`
      "offset  wire    field
           0  varint  1: 150
           3  len     2: "hi"
           7  len     3: message (2 bytes)
           9  varint    1: 1
          11  i32     4: 1069547520 (float 1.5)
          16  group   5: message
          17  varint    1: 2
          20  len     6: ff 1b (2 bytes)
      "
    `);
  });

  it("shows names, values and sizes with one", () => {
    expect(onPets("inspect", PET_BYTES).stdout).toMatchInlineSnapshot(`
      "offset  wire    field
           0  len     1 pet_name: "Zoë"
           6  varint  2 kind: CAT (1)
           8  len     3 toys: shop.Pet.Toy (6 bytes)
          10  len       1 name: "ball"
          16  varint  4 chip: 9007199254740993
          25  len     5 born: google.protobuf.Timestamp (4 bytes)
          27  varint    1 seconds: 86400
          31  len     6 scores: [1, -2]
          35  len     7 prices: map entry (8 bytes)
          37  len       1 key: "a"
          40  i32       2 value: 0.1

      shop.Pet: 45 bytes
      prices     █████░░░░░░░░░░░░░░░░░░░  22.2%  10 bytes
        value    ███░░░░░░░░░░░░░░░░░░░░░  11.1%   5 bytes
        key      ██░░░░░░░░░░░░░░░░░░░░░░   6.7%   3 bytes
      chip       █████░░░░░░░░░░░░░░░░░░░  20.0%   9 bytes
      toys       ████░░░░░░░░░░░░░░░░░░░░  17.8%   8 bytes
        name     ███░░░░░░░░░░░░░░░░░░░░░  13.3%   6 bytes
      pet_name   ███░░░░░░░░░░░░░░░░░░░░░  13.3%   6 bytes
      born       ███░░░░░░░░░░░░░░░░░░░░░  13.3%   6 bytes
        seconds  ██░░░░░░░░░░░░░░░░░░░░░░   8.9%   4 bytes
      scores     ██░░░░░░░░░░░░░░░░░░░░░░   8.9%   4 bytes
      kind       █░░░░░░░░░░░░░░░░░░░░░░░   4.4%   2 bytes
      "
    `);
  });

  it("shows what it could read, and points at the first bad byte", () => {
    const { status, stdout, stderr } = onPets("inspect", fromHex("10 01  1a 03 0a 01 ff  1a 01 0f  20 07"));
    expect(status).toBe(1);
    expect(stdout).toMatchInlineSnapshot(`
      "offset  wire    field
           0  varint  2 kind: CAT (1)
           2  len     3 toys: shop.Pet.Toy (3 bytes)
           4  len       1 name: ff (1 byte)
           6  error     invalid UTF-8
           7  len     3 toys: shop.Pet.Toy (1 byte)
           9  error     invalid wire type 7
          10  varint  4 chip: 7

      shop.Pet: 12 bytes
      toys    ████████████████░░░░░░░░  66.7%   8 bytes  ×2
        name  ██████░░░░░░░░░░░░░░░░░░  25.0%   3 bytes
      kind    ████░░░░░░░░░░░░░░░░░░░░  16.7%   2 bytes
      chip    ████░░░░░░░░░░░░░░░░░░░░  16.7%   2 bytes

           0  bytes   10 01 1a 03 0a 01 ff 1a 01 0f 20 07
                                        ^^ offset 6
      "
    `);
    expect(stderr).toMatchInlineSnapshot(`
      "tagwire: invalid UTF-8 at offset 6 (shop.Pet.toys)
      "
    `);
  });

  it("finds damage exactly where the decoder does", () => {
    const Pet = compile(["pet.proto"], { includePaths: [cwd] }).lookupType("shop.Pet");
    const options = { plan: Pet.$plan, full: false, sizesOnly: false, colors: colorsFor({} as never) };
    const fails = (action: () => unknown) => {
      try {
        action();
        return false;
      } catch (error) {
        if (error instanceof DecodeError) return true;
        throw error;
      }
    };
    const edit = fc.tuple(fc.nat(PET_BYTES.length - 1), fc.nat(255));
    const agrees = (edits: [number, number][], cut: number) => {
      const bytes = Buffer.from(PET_BYTES.subarray(0, PET_BYTES.length - cut));
      for (const [at, byte] of edits) bytes[at] = byte;
      return fails(() => [...report(bytes, options)]) === fails(() => Pet.fromBinary(bytes));
    };
    fc.assert(fc.property(fc.array(edit, { maxLength: 2 }), fc.constantFrom(0, 0, 0, 3), agrees), {
      seed: 1,
      numRuns: 1500,
    });
  });
});
