import { compile } from "tagwire/compiler";
import { inMemory, loadFrom, withEngine } from "../fuzz/subjects.js";
import { evaluateGenerated } from "../generate/evaluate.js";
import { NODE } from "./inputs.js";

const files = { "a.proto": NODE };
const nodeOf = (root) => root.lookupType("Node");

export const Node = nodeOf(withEngine(true, compile("a.proto", inMemory(files))));
export const Loaded = nodeOf(withEngine(true, loadFrom(files, ["a.proto"])));

const engines = {
  compiled: Node,
  loaded: Loaded,
  interpreted: nodeOf(withEngine(false, compile("a.proto", inMemory(files)))),
  generated: evaluateGenerated(["a.proto"], inMemory(files)).get("a_pb.js").Node,
};

/** The rows that `make` gives for each engine's `Node`, with the engine added to their names. */
export function perEngine<Row>(make: (type) => Record<string, Row>): Record<string, Row> {
  const rows = Object.entries(engines).flatMap(([engine, type]) =>
    Object.entries(make(type)).map(([name, row]) => [`${name}, ${engine}`, row]),
  );
  return Object.fromEntries(rows);
}
