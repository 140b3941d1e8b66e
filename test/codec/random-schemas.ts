import fc from "fast-check";

const KEYS = "int32 uint32 sint32 fixed32 sfixed32 int64 uint64 sint64 fixed64 sfixed64 bool string".split(" ");
const MESSAGES = ["A", "B", "C"];
const TYPES = [...KEYS, "float", "double", "bytes", "E", "string", ...MESSAGES];

const fieldShape = fc.record({
  type: fc.constantFrom(...TYPES),
  form: fc.constantFrom("implicit", "explicit", "packed", "expanded", "map", "oneof"),
  key: fc.constantFrom(...KEYS),
  number: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.constantFrom(2047, 2048, 300_000, 536_870_911)),
  delimited: fc.boolean(),
});

const schemaShape = fc.record({
  syntax: fc.constantFrom("proto2", "proto3", "2023"),
  messages: fc.tuple(...MESSAGES.map(() => fc.uniqueArray(fieldShape, { selector: ({ number }) => number }))),
});

function printField({ type, form, key, number, delimited }, syntax) {
  const isMessage = MESSAGES.includes(type);
  const edition = syntax === "2023";
  const options = edition && isMessage && delimited && form !== "map" ? ["features.message_encoding = DELIMITED"] : [];
  let label = "";
  if (form === "packed" || form === "expanded") {
    label = "repeated ";
    if (!isMessage && type !== "string" && type !== "bytes") {
      options.push(
        edition ? `features.repeated_field_encoding = ${form.toUpperCase()}` : `packed = ${form === "packed"}`,
      );
    }
  } else if (form === "implicit" || form === "explicit") {
    if (syntax === "proto2" || (syntax === "proto3" && form === "explicit")) label = "optional ";
    if (edition && form === "implicit" && !isMessage) options.push("features.field_presence = IMPLICIT");
  }
  const spelled = form === "map" ? `map<${key}, ${type}>` : label + type;
  return `${spelled} f${number} = ${number}${options.length ? ` [${options.join(", ")}]` : ""};`;
}

/** Valid schemas, by file name. File `sN.proto` has the package `sN`, with the messages A, B and C. */
export function randomSchemas(seed: number, count: number): Record<string, string> {
  const files = fc.sample(schemaShape, { seed, numRuns: count }).map(({ syntax, messages }, index) => {
    const bodies = messages.map((fields, position) => {
      const printed = (inOneof) =>
        fields.filter(({ form }) => (form === "oneof") === inOneof).map((field) => printField(field, syntax));
      const oneof = printed(true).length ? `oneof o { ${printed(true).join(" ")} }` : "";
      return `message ${MESSAGES[position]} { ${printed(false).join("\n")} ${oneof} }`;
    });
    const header = `${syntax === "2023" ? "edition" : "syntax"} = "${syntax}"; package s${index};`;
    return [`s${index}.proto`, [header, "enum E { Z = 0; P = 5; N = -3; }", ...bodies].join("\n")];
  });
  return Object.fromEntries(files);
}

const signed = (bits) => fc.bigInt(-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n);

function scalar(type) {
  if (type === "enum") return fc.constantFrom(0, 5, -3);
  if (type === "bool") return fc.boolean();
  if (type === "float") return fc.float();
  if (type === "double") return fc.double();
  if (type === "bytes") return fc.uint8Array({ maxLength: 200, size: "medium" });
  if (type === "string") return fc.oneof(fc.string({ size: "medium" }), fc.string({ unit: "binary", size: "medium" }));
  const bits = type.endsWith("64") ? 64n : 32n;
  // Shifted, so that varints of every length are likely.
  return fc.tuple(signed(bits), fc.bigInt(0n, bits)).map(([value, shift]) => {
    const ranged = /^(u|f)/.test(type) ? BigInt.asUintN(Number(bits), value) >> shift : value >> shift;
    return bits === 64n ? ranged : Number(ranged);
  });
}

const isZero = (value) => Object.is(value, 0) || value === 0n || value === false || value.length === 0;

/** Values in the form of the table of cases: nothing that encoding would leave out. */
export function randomValue(plan, depth = 2) {
  const fields = plan.fields.filter((field) => depth > 0 || !field.message);
  const arbitraries = fields.map((field) => {
    const value = field.message
      ? fc.constant(0).chain(() => randomValue(field.message, depth - 1))
      : scalar(field.type);
    const maxLength = field.message ? 2 : 30;
    if (field.shape === "list") return fc.array(value, { minLength: 1, maxLength, size: "max" });
    if (field.shape === "singular") return value;
    return fc.array(fc.tuple(scalar(field.keyType), value), { minLength: 1, maxLength: 3 }).map(Object.fromEntries);
  });
  return fc.tuple(...arbitraries.map((arbitrary) => fc.option(arbitrary, { freq: 3 }))).map((values) => {
    const taken = new Set();
    const entries = fields.flatMap((field, index) => {
      const value = values[index];
      const omitted = value === null || (field.shape === "singular" && field.presence === "implicit" && isZero(value));
      if (omitted || (field.oneof && taken.has(field.oneof))) return [];
      taken.add(field.oneof);
      return [[field.property, value]];
    });
    return Object.fromEntries(entries);
  });
}
