import { compareFiles, googleProtoFiles, listSchemas, type Tally } from "./corpus.js";
import { askProtoc, askTagwire, disagreement, roundTrip } from "./judge.js";
import { Mutator } from "./mutate.js";
import { readTable } from "./table.js";

// What scripts/compare-protoc.mjs runs. Each prints what differs and returns how many things did.

const BATCH = 150;

export function corpus(folder = googleProtoFiles): number {
  const files = listSchemas(folder);
  const tally: Tally = { identical: 0, refused: 0, differences: [] };
  for (let start = 0; start < files.length; start += BATCH)
    compareFiles(folder, files.slice(start, start + BATCH), tally);
  const { identical, refused, differences } = tally;
  for (const difference of differences) console.log(difference);
  console.log(
    `${files.length} files: ${identical} identical, ${refused} refused by both, ${differences.length} differ`,
  );
  return differences.length;
}

export function mutations(count = "10000", seed = "1"): number {
  const mutator = new Mutator(readTable(), Number(seed));
  let [valid, differences] = [0, 0];
  for (let done = 0; done < Number(count); done++) {
    const files = mutator.next();
    let difference: string | undefined;
    try {
      const ours = askTagwire(files);
      difference = disagreement(askProtoc(files), ours);
      if (ours.bytes) valid++;
      if (ours.bytes && !difference) roundTrip(files);
    } catch (error) {
      difference = (error as Error).stack;
    }
    if (!difference) continue;
    differences++;
    console.log(`${JSON.stringify(files)}\n  ${difference.replace(/\s+/g, " ").slice(0, 400)}`);
  }
  console.log(`${count} schemas from seed ${seed}: ${valid} valid, ${differences} differ`);
  return differences;
}
