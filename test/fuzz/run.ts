import { inspect } from "node:util";
import { watchPrototypes } from "./checks.js";
import { Dice, type Target } from "./dice.js";
import { makeSubjects } from "./subjects.js";
import { decoder, encoder } from "./targets/binary.js";
import { json, text } from "./targets/formats.js";
import { descriptorSet, jsonDescriptor, schema } from "./targets/schemas.js";

const onMessages = (target) => (seed: number) => target(makeSubjects(seed));

export const targets: Record<string, (seed: number) => Target> = {
  decoder: onMessages(decoder),
  encoder: onMessages(encoder),
  json: onMessages(json),
  text: onMessages(text),
  schema,
  "descriptor-set": descriptorSet,
  "json-descriptor": jsonDescriptor,
};

export interface Tally {
  cases: number;
  accepted: number;
  /** The shortest report of each kind of fault. */
  faults: Map<string, string>;
}

const PROTOTYPE_INTERVAL = 100;

/** Runs cases while `goOn` says so. The same name and seed give the same cases. */
export function fuzz(name: string, seed: number, goOn: (cases: number) => boolean): Tally {
  const target = targets[name](seed);
  const checkPrototypes = watchPrototypes();
  const tally: Tally = { cases: 0, accepted: 0, faults: new Map() };
  for (; goOn(tally.cases); tally.cases++) {
    const dice = new Dice(`${seed} ${tally.cases}`);
    try {
      if (target(dice)) tally.accepted++;
    } catch (error) {
      const stack = String(error?.stack ?? error);
      const kind = `${stack.split("\n")[0].replace(/\d+|'.*'|".*"|\(.*\)/g, "")}${/\n +at .*/.exec(stack)}`;
      const notes = inspect(dice.notes, { depth: 8, breakLength: Infinity, compact: true });
      const report = `${name}, seed ${seed}, case ${tally.cases}: ${stack}\n${notes}`;
      if (!(tally.faults.get(kind)?.length < report.length)) tally.faults.set(kind, report);
    }
    if (tally.cases % PROTOTYPE_INTERVAL === 0) checkPrototypes();
  }
  checkPrototypes();
  return tally;
}
