import Long from "long";

const ODD = [
  ...[0, -0, 1, -1, 1.5, 77, 2 ** 32 + 1, 1e30, Number.NaN, true, false, null],
  ...["", "0", "12", "-3", "ONE", "ZERO", "AAE=", "18446744073709551615"],
  ...[{}, [], [1], Buffer.of(1), Long.ZERO, Long.NEG_ONE, { low: 1, high: 2 }],
];

/** For each field of each top-level message, objects that give it values of every kind. */
export function* oddInputs(root): Generator<[type: any, input: object]> {
  for (const type of root.nestedArray.filter((member) => member.fields)) {
    for (const { name, repeated, map, keyType } of type.fieldsArray) {
      if (repeated || map) for (const value of [0, 1, "a", {}, []]) yield [type, { [name]: value }];
      if (map) for (const key of ["true", "-1", "1.5", "x"]) yield [type, { [name]: { [key]: {} } }];
      if (map && keyType !== "string") continue;
      for (const value of ODD) {
        if (value !== null || !(repeated || map))
          yield [type, { [name]: repeated ? [value] : map ? { key: value } : value }];
      }
    }
  }
}

/** What `probe` returns, or the error that it throws without the offset and path that tagwire adds to the message. */
export function withoutPlace(probe: () => unknown): unknown {
  try {
    return probe();
  } catch (error) {
    error.message = error.message.replace(/( at offset \d+)?( \(\S+\))?$/, "");
    return error;
  }
}
