import { deepStrictEqual } from "node:assert";
import { describe, expect, test } from "vitest";
import { fromHex, toHex } from "../support/hex.js";
import { protoc } from "../support/protoc.js";
import { thrownBy } from "../support/thrown.js";
import { canonical, incomplete, malformed, misfits, readOnly } from "./cases.js";
import { describeEngines, plainValue, schemaFiles, schemaFolder } from "./engines.js";

const tidy = (hex) => toHex(fromHex(hex));

/** The bytes in each form that users pass. Views lie among bytes that would be valid if they were read. */
function inputsOf(hex) {
  const bytes = fromHex(hex);
  const padded = new Uint8Array([8, 1, ...bytes, ...Array(16).fill(1)]);
  return [Buffer.from(padded.buffer, 2, bytes.length), padded.subarray(2, -16), Uint8Array.from(bytes).buffer];
}

describeEngines((typeOf, { strict }) => {
  const expectDecoded = (type, hex, value) => {
    for (const input of inputsOf(hex)) deepStrictEqual(plainValue(type.$plan, type.fromBinary(input)), value);
  };

  test.each(canonical)("%s %s both ways", (name, hex, value) => {
    const type = typeOf(name);
    expectDecoded(type, hex, value);
    expect(toHex(type.toBinary(value))).toBe(tidy(hex));
    expect(toHex(type.toBinary(type.create(value)))).toBe(tidy(hex));
    expect(toHex(type.toBinary(type.fromBinary(fromHex(hex))))).toBe(tidy(hex));
  });

  test.each(readOnly)("%s %s is read", (name, hex, value, rewritten) => {
    const type = typeOf(name);
    expectDecoded(type, hex, value);
    const again = toHex(type.toBinary(type.fromBinary(fromHex(hex))));
    expect(again).toBe(strict ? tidy(rewritten) : toHex(type.toBinary(value)));
  });

  test.each(malformed)("%s %s is refused", (name, hex, code, path, offset) => {
    for (const input of inputsOf(hex)) {
      const error = thrownBy(() => typeOf(name).fromBinary(input));
      expect(error).toMatchObject({ name: "DecodeError", code, path: name + path, offset });
      expect(error.message).toContain(`at offset ${offset} (${name}${path})`);
    }
  });

  test.each(incomplete)("%s %s lacks a required field", (name, hex, path) => {
    const error = thrownBy(() => typeOf(name).fromBinary(fromHex(hex)));
    expect(error).toMatchObject({ name: "ProtocolError", code: "missing-required", path: name + path });
    expect(error.instance).toBeInstanceOf(typeOf("two.Needy").$plan.ctor);
  });

  test.each(misfits)("%s with %o", (name, value, path, coerced) => {
    const encode = () => typeOf(name).toBinary(value);
    if (strict || coerced === undefined)
      expect(thrownBy(encode)).toMatchObject({ name: "EncodeError", path: name + path });
    else expect(toHex(encode())).toBe(tidy(coerced));
  });
});

describe("protoc confirms the table", () => {
  const run = (action, name, input) =>
    protoc([`--${action}=${name}`, "-I.", ...schemaFiles], { cwd: schemaFolder, input });

  test.each(canonical)("%s %s is what it writes", (name, hex) => {
    expect(toHex(run("encode", name, run("decode", name, fromHex(hex)).stdout).stdout)).toBe(tidy(hex));
  });

  // It prints each map entry as it came, so those cases are left to the conformance suite.
  test.each(readOnly.filter(([name, hex]) => name !== "three.Maps" && !hex.startsWith("22")))(
    "%s %s has the same content rewritten",
    (name, hex, _value, rewritten) => {
      const original = run("decode", name, fromHex(hex));
      expect(original.ok).toBe(true);
      expect(`${run("decode", name, fromHex(rewritten)).stdout}`).toBe(`${original.stdout}`);
    },
  );

  test.each(malformed)("%s %s is malformed", (name, hex) => {
    expect(run("decode", name, fromHex(hex)).stderr).toContain("Failed to parse input");
  });
});
