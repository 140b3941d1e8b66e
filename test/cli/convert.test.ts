import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { binPath, tagwire } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { fromHex } from "../support/hex.js";
import { protoc } from "../support/protoc.js";
import { cwd, onPets, PET_BYTES, PET_FLAGS, PET_JSON, PET_TEXT } from "./pets.js";

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");

describe("decode", () => {
  it("prints ProtoJSON", () => {
    expect(onPets("decode", PET_BYTES)).toMatchObject({
      status: 0,
      stdout: `${JSON.stringify(PET_JSON, null, 2)}\n`,
      stderr: "",
    });
  });

  it("prints text as protoc does, unknown fields included", () => {
    const input = Buffer.concat([PET_BYTES, fromHex("a0 06 07")]);
    const expected = protoc(["-I.", "--decode=shop.Pet", "pet.proto"], { cwd, input }).stdout.toString();
    expect(onPets("decode", input, "--format", "text")).toMatchObject({ stdout: expected, stderr: "" });
  });

  it("takes the JSON options, and hex", () => {
    const flags = ["--input-encoding=hex", "--indent=0", "--proto-names", "--enums-as-numbers", "--print-defaults"];
    expect(onPets("decode", "10 01\n", ...flags).stdout).toBe(
      '{"pet_name":"","kind":1,"toys":[],"chip":"0","scores":[],"prices":{}}\n',
    );
  });

  it("reads protoc's descriptor set", () => {
    protoc(["-I.", "--include_imports", "-opets.binpb", "pet.proto"], { cwd });
    const { stdout } = tagwire(["decode", "--descriptor_set_in=pets.binpb", "-t", "shop.Pet"], {
      cwd,
      input: PET_BYTES,
    });
    expect(JSON.parse(stdout)).toEqual(PET_JSON);
  });

  it("accepts a schema that protoc refuses only with --lenient", () => {
    const options = {
      cwd: scratch({ "a.proto": 'syntax = "proto3"; message O { enum E { Z = 0; A = 1; } } message M { E e = 1; }' }),
      input: "\x08\x01",
    };
    expect(tagwire(["decode", "-p", "a.proto", "-t", "M"], options)).toMatchObject({ status: 1, stdout: "" });
    expect(JSON.parse(tagwire(["decode", "-p", "a.proto", "-t", "M", "--lenient"], options).stdout)).toEqual({
      e: "A",
    });
  });

  it("refuses a missing required field unless decoding with --partial", () => {
    const cwd = scratch({ "a.proto": 'syntax = "proto2"; message M { required int32 a = 1; optional int32 b = 2; }' });
    const run = (command: string, input: string, ...flags: string[]) =>
      tagwire([command, "-p", "a.proto", "-t", "M", ...flags], { cwd, input });
    expect(run("decode", "\x10\x01").stderr).toMatch(/missing required/);
    expect(JSON.parse(run("decode", "\x10\x01", "--partial").stdout)).toEqual({ b: 1 });
    expect(run("encode", '{"b":1}').stderr).toMatch(/missing required/);
  });

  it("fails with one line that has the place and a hint", () => {
    const { status, stdout, stderr } = onPets("decode", PET_BYTES.toString("base64"));
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^tagwire: .* at offset \d+ .*looks like base64: pass --input-encoding base64\n$/);
  });

  it("warns when JSON leaves out unknown fields, at any depth", () => {
    const { status, stdout, stderr } = onPets("decode", fromHex("1a 02 10 05"));
    expect([status, JSON.parse(stdout)]).toEqual([0, { toys: [{}] }]);
    expect(stderr).toMatch(/warning: .*shop\.Pet\.Toy .*JSON leaves them out/);
  });

  it("carries unknown fields through JSON on request, and only whole ones", () => {
    const input = fromHex("1a 02 10 05  a3 06 08 01 a4 06");
    const { stdout, stderr } = onPets("decode", input, "--keep-unknown-fields");
    expect([JSON.parse(stdout), stderr]).toEqual([{ toys: [{ $unknowns: ["EAU="] }], $unknowns: ["owYIAaQG"] }, ""]);
    expect(onPets("encode", stdout).bytes).toEqual(input);
    expect(onPets("encode", stdout.replace("EAU=", "EA=="))).toMatchObject({ status: 1, stdout: "" });
    expect(onPets("decode", fromHex("2a 02 18 01"), "--keep-unknown-fields").stderr).toMatch(
      /Timestamp.*leaves them out/,
    );
  });

  it("suggests a type name, and names a missing file", () => {
    expect(tagwire(["decode", "-p", "pet.proto", "-t", "shop.Pat"], { cwd }).stderr).toMatch(/did you mean.*shop\.Pet/);
    expect(onPets("decode", "", "gone.bin").stderr).toBe("tagwire: cannot read gone.bin: no such file or directory\n");
  });
});

describe("encode", () => {
  it("gives protoc's bytes from JSON saved as UTF-16 with CRLF", () => {
    const input = utf16(JSON.stringify(PET_JSON, null, 2).replaceAll("\n", "\r\n"));
    expect(onPets("encode", input).bytes).toEqual(PET_BYTES);
  });

  it("reads text with a byte-order mark, and writes base64", () => {
    const { stdout } = onPets("encode", `\ufeff${PET_TEXT}`, "--format=text", "--output-encoding=base64");
    expect(stdout).toBe(`${PET_BYTES.toString("base64")}\n`);
  });

  it("names a pasted curly quote, and leaves the output file as it was", () => {
    const folder = scratch({ "out.bin": "earlier" });
    const { status, stderr } = onPets("encode", "{\n  “petName”: 1\n}", "-o", join(folder, "out.bin"));
    expect(status).toBe(1);
    expect(stderr).toMatch(/curly quote.*line 2, column 3/);
    expect([readdirSync(folder), readFileSync(join(folder, "out.bin"), "utf8")]).toEqual([["out.bin"], "earlier"]);
  });

  it("does not guess at a legacy code page", () => {
    expect(onPets("encode", Buffer.from('{"petName":"Zoë"}', "latin1")).stderr).toMatch(/not saved as UTF-8/);
  });
});

describe("--delimited", () => {
  const stream = fromHex("03 0a 01 61  00  02 10 01");
  const lines = '{"petName":"a"}\n{}\n{"kind":"CAT"}\n';

  it("converts to and from JSON Lines", () => {
    expect(onPets("decode", stream, "--delimited").stdout).toBe(lines);
    expect(onPets("encode", utf16(lines.replaceAll("\n", "\r\n\r\n")), "--delimited").bytes).toEqual(stream);
  });

  it("prints the messages before a cut, then fails", () => {
    const { status, stdout, stderr } = onPets("decode", stream.subarray(0, -1), "--delimited");
    expect([status, stdout]).toEqual([1, '{"petName":"a"}\n{}\n']);
    expect(stderr).toMatch(/message 3 is cut off/);
  });

  it("names the line of a bad value", () => {
    expect(onPets("encode", '{}\n\n{"kind":"COW"}', "--delimited").stderr).toMatch(/"COW".* at line 3, column 9/);
  });

  it("prints each message as it arrives, and ends quietly on a closed pipe", async () => {
    const child = spawn(process.execPath, [binPath("tagwire"), "decode", ...PET_FLAGS, "--delimited"], { cwd });
    const stderr = child.stderr.toArray();
    child.stdin.write(stream.subarray(0, 4));
    expect(`${await once(child.stdout, "data")}`).toBe('{"petName":"a"}\n');
    child.stdout.destroy();
    child.stdin.end(stream);
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(await stderr).toEqual([]);
  });

  it("writes a file", () => {
    const folder = scratch();
    writeFileSync(join(folder, "in.bin"), stream);
    onPets("decode", "", "--delimited", join(folder, "in.bin"), "-o", join(folder, "out.jsonl"));
    expect(readFileSync(join(folder, "out.jsonl"), "utf8")).toBe(lines);
  });
});
