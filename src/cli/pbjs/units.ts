import { posix } from "node:path";
import type { ReflectionObject } from "../../reflect/object.js";
import type { Root } from "../../reflect/root.js";
import { descendants, outermost, referencesOf, topLevel } from "./definitions.js";

/** The part of a schema that goes into one output. */
export class Unit {
  /** Its top-level definitions. */
  readonly definitions = new Set<ReflectionObject>();

  /** `name` is the output's path without an extension. A bundle has none, and no `owners`. */
  constructor(
    readonly root: Root,
    readonly name = "",
    private readonly owners?: ReadonlyMap<ReflectionObject, Unit>,
  ) {}

  get isBundle(): boolean {
    return !this.owners;
  }

  ownerOf(definition: ReflectionObject): Unit {
    return this.owners?.get(outermost(definition)) ?? this;
  }

  /** How this unit's module imports another's. */
  specifierOf(other: Unit): string {
    return `${posix.relative(posix.dirname(this.name), other.name).replace(/^(?!\.\.\/)/, "./")}.js`;
  }

  /** The modules that this one needs. With `extensions`, also those that extend its messages. */
  imports(extensions: boolean): string[] {
    const references = [...this.definitions]
      .flatMap((definition) => [definition, ...descendants(definition)])
      .flatMap((definition) => referencesOf(definition, extensions));
    const others = new Set(references.map((reference) => this.ownerOf(reference)));
    others.delete(this);
    return [...others].map((other) => this.specifierOf(other)).sort();
  }
}

/** One unit for each file that defines something, and for each of `wanted`. */
export function splitByFile(root: Root, fileOf: (definition: ReflectionObject) => string, wanted: string[]): Unit[] {
  const owners = new Map<ReflectionObject, Unit>();
  const units = new Map<string, Unit>();
  const unitOf = (file: string): Unit => {
    const unit = units.get(file) ?? new Unit(root, file.replace(/\.(proto|json)$/, ""), owners);
    units.set(file, unit);
    return unit;
  };
  for (const file of wanted) unitOf(file);
  for (const definition of topLevel(root)) {
    const unit = unitOf(fileOf(definition));
    unit.definitions.add(definition);
    owners.set(definition, unit);
  }
  return [...units.values()];
}
