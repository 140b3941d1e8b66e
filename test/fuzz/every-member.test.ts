// Chance seldom puts one kind of value in one member of a JSON descriptor, so this tries every pair.
import { Root } from "tagwire";
import { expect, test } from "vitest";
import { attempt } from "./checks.js";
import { Dice } from "./dice.js";
import { NO_PRIMITIVE } from "./hostile.js";
import { placesIn } from "./mutate-text.js";
import { staticRoot } from "./pbjs.js";
import { exercise } from "./targets/schemas.js";

const DESCRIPTOR = JSON.stringify({
  options: { java_package: "p" },
  nested: {
    T: {
      edition: "2023",
      comment: "c",
      visibility: "export",
      options: { features: { field_presence: "EXPLICIT" } },
      oneofs: { o: { oneof: ["a"], options: {}, comment: "c" } },
      fields: {
        a: {
          id: 1,
          type: "int64",
          comment: "c",
          protoName: "b",
          jsonName: "c",
          options: { default: 1, json_name: "c" },
        },
        e: { id: 2, type: "E", rule: "repeated", options: { packed: true, default: "Z" } },
        m: { id: 3, type: "bytes", keyType: "bool" },
      },
      extensions: [[10, 11]],
      reserved: [[5, 6], "r"],
    },
    E: {
      comment: "c",
      values: { Z: 0 },
      valuesOptions: { Z: { "(pb.enumvalue.json).string": "z" } },
      comments: { Z: "c" },
    },
    x: { id: 10, type: "string", extend: "T", options: { default: "d" } },
    S: {
      comment: "c",
      methods: {
        M: { type: "rpc", comment: "c", requestType: "T", responseType: "T", requestStream: true, parsedOptions: [] },
      },
    },
  },
});

test.each([[null], [-1.5], ["text"], [NO_PRIMITIVE], [[NO_PRIMITIVE]]])("any member may be %j", (value) => {
  const escaped = placesIn(JSON.parse(DESCRIPTOR)).flatMap((_, index) => {
    const json = JSON.parse(DESCRIPTOR);
    const [holder, key] = placesIn(json)[index];
    holder[key] = structuredClone(value);
    try {
      const root = attempt(() => Root.fromJSON(json)).value;
      if (root) exercise(new Dice(index), root, 1);
      if (root && value === NO_PRIMITIVE) attempt(() => staticRoot(json));
      return [];
    } catch (error) {
      return `${key}: ${error.stack.split("\n").slice(0, 4)}`;
    }
  });
  expect(escaped).toEqual([]);
});
