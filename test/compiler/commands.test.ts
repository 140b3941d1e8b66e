import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tagwire } from "../support/cli.js";
import { scratch } from "../support/files.js";
import { askProtocFor } from "./judge.js";

const cwd = scratch({
  "protos/pet.proto":
    'syntax = "proto3"; package zoo; import "toy.proto";\n// A pet.\nmessage Pet { Toy toy = 1; int64 age = 2; }',
  "lib/toy.proto": 'syntax = "proto3"; package zoo; message Toy { string name = 1; }',
  "unused.proto": 'syntax = "proto3"; import "google/protobuf/any.proto";',
  "loose.proto":
    'syntax = "proto3"; import "toy.proto"; message Loose { zoo.Toy toy = 1; int64 age = 2 [(undeclared) = 1]; }',
  "arguments.txt": "-Iprotos\r\n--proto_path=lib\r\n--include_imports\r\n--include_source_info\r\nprotos/pet.proto\r\n",
  "kept.binpb": "before",
});
const run = (line: string, input?: Uint8Array) => tagwire(line.split(" "), { cwd, input });
const pet = Buffer.from("0a030a01781007", "hex");

test("compile takes protoc's flags and writes its bytes, which serve as a schema", () => {
  const folder = scratch({
    "pet.proto": readFileSync(join(cwd, "protos/pet.proto")),
    "toy.proto": readFileSync(join(cwd, "lib/toy.proto")),
  });
  const theirs = askProtocFor(folder, ["--include_imports", "--include_source_info", "pet.proto"]).bytes;
  expect(run("compile @arguments.txt -opet.binpb")).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(join(cwd, "pet.binpb"))).toEqual(theirs);
  const again = run(
    "compile --descriptor_set_in=pet.binpb --descriptor_set_out=- --include_imports --include_source_info pet.proto",
  );
  expect(again.bytes).toEqual(theirs);
  for (const flag of ["--proto", "--descriptor_set_in"]) {
    expect(JSON.parse(run(`decode ${flag} pet.binpb --type Pet`, pet).stdout)).toEqual({
      toy: { name: "x" },
      age: "7",
    });
  }
});

test("compile leaves the output alone when it fails", () => {
  const { status, stderr } = run("compile -I protos -o kept.binpb pet.proto");
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /--> protos\/pet.proto:1:40\n.*\n.*\^{11}\n.*tried protos\/toy.proto\n\ntagwire: 1 error; nothing was written/,
  );
  expect(readFileSync(join(cwd, "kept.binpb"), "utf8")).toBe("before");
  expect(run("compile --fatal_warnings -o new.binpb unused.proto").status).toBe(1);
  expect(existsSync(join(cwd, "new.binpb"))).toBe(false);
});

test("check reports as text or JSON, and fails only for errors", () => {
  expect(run("check unused.proto")).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("warning[unused-import]"),
  });
  const { status, stdout } = run("check -I. -Ilib --format json loose.proto");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    { severity: "error", code: "unknown-option", file: "loose.proto", line: 1, column: 88 },
  ]);
});

test("other commands compile strictly, unless told to be lenient", () => {
  const line = "decode -I. -Ilib --proto loose.proto --type Loose";
  expect(run(line, pet)).toMatchObject({ status: 1, stderr: expect.stringContaining("error[unknown-option]") });
  expect(JSON.parse(run(`${line} --lenient`, pet).stdout)).toEqual({ toy: { name: "x" }, age: "7" });
});

test("a mistyped type name gets a hint", () => {
  expect(run("decode -Iprotos -Ilib --proto pet.proto --type zoo.Pte", pet).stderr).toContain(
    'did you mean "zoo.Pet"?',
  );
});
