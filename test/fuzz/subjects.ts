import { readdirSync, readFileSync } from "node:fs";
import { configure, loadSync, Namespace, Type } from "tagwire";
import { compile } from "tagwire/compiler";
import { randomSchemas } from "../codec/random-schemas.js";
import { evaluateGenerated } from "../generate/evaluate.js";
import { repoPath } from "../support/protoc.js";
import { staticRoot } from "./pbjs.js";

/** One message type as each engine has it. The first of each list is emitted at run time. */
export interface Subject {
  name: string;
  strict: any[];
  lenient: any[];
  /** The class that `pbjs` writes. */
  Static: any;
}

function schemasIn(folder: string): Record<string, string> {
  const read = (name: string) => [name, readFileSync(repoPath(`${folder}/${name}`), "utf8")];
  return Object.fromEntries(readdirSync(repoPath(folder)).map(read));
}

export const fixedSchemas = { ...schemasIn("test/codec/schemas"), ...schemasIn("test/fuzz/schemas") };

export const inMemory = (files: Record<string, string | Uint8Array>) => ({
  includePaths: [""],
  readFile: (path: string) => (Object.hasOwn(files, path) ? files[path] : undefined),
});

export function loadFrom(files: Record<string, string | Uint8Array>, names: string[]) {
  configure({ readFile: inMemory(files).readFile });
  try {
    return loadSync(names);
  } finally {
    configure({ readFile: null });
  }
}

export function definitionsIn(scope): any[] {
  return scope.nestedArray.flatMap((child) => [child, ...(child instanceof Namespace ? definitionsIn(child) : [])]);
}

export const typesIn = (root): any[] => definitionsIn(root).filter((definition) => definition instanceof Type);

/** Codecs are made on first use, so each is used once while the setting holds. */
export function withEngine(evaluate: boolean, root) {
  configure({ eval: evaluate });
  for (const type of typesIn(root)) {
    for (const use of [() => type.fromBinary(new Uint8Array()), () => type.toBinary({})]) {
      try {
        use();
      } catch (error) {
        if (error.code !== "missing-required") throw error;
      }
    }
  }
  configure({ eval: true });
  return root;
}

/** The types of the fixed schemas, and of a few random ones. */
export function makeSubjects(seed: number): Subject[] {
  const files = { ...fixedSchemas, ...randomSchemas(seed, 4) };
  const names = Object.keys(files);
  const compiled = [true, false].map((evaluate) => withEngine(evaluate, compile(names, inMemory(files))));
  const loaded = [true, false].map((evaluate) => withEngine(evaluate, loadFrom(files, names)));
  // A generated type does not know its extensions.
  const plain = names.filter((name) => name !== "extended.proto");
  const generated = (["speed", "size"] as const).flatMap((optimize) =>
    [...evaluateGenerated(plain, inMemory(files), { optimize }).values()].flatMap(Object.values),
  );
  const statics = staticRoot(loaded[0]);
  const own = typesIn(compiled[0]).filter(({ fullName }) => !fullName.startsWith(".google."));
  return own.flatMap(({ fullName: name }) => {
    const subject = {
      name,
      strict: [
        ...compiled.map((root) => root.lookupType(name)),
        ...generated.filter((type) => `.${type.$plan?.fullName}` === name),
      ],
      lenient: loaded.map((root) => root.lookupType(name)),
      Static: name.split(".").reduce((scope, part) => (part ? scope[part] : scope), statics),
    };
    return Array(name === ".known.Known" ? 8 : 1).fill(subject);
  });
}
