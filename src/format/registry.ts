import type { FieldPlan, MessagePlan } from "../plan/plan.js";
import type { Extension, MessageType } from "../plan/types.js";
import { Fault, quote } from "./errors.js";
import { typeNameOf } from "./well-known.js";

/** A `Root`. */
interface SchemaRoot {
  lookup(path: string): unknown;
}

/** Where to find the type inside an `Any`, and extensions that a type does not know: a `Root`, or a list. */
export type Registry = SchemaRoot | readonly (MessageType | Extension | SchemaRoot)[];

type Source = Partial<MessageType & Extension & SchemaRoot>;

/** Looks names up for one call: in the caller's registry, then in the type itself and, if it is reflected, its root. */
export class Resolver {
  private found: Map<string, MessagePlan | undefined> | undefined;
  private foundExtensions: Map<string, readonly FieldPlan[]> | undefined;

  constructor(
    private readonly type: MessageType,
    readonly registry?: Registry,
  ) {}

  private get sources(): Source[] {
    return [this.registry ?? [], this.type, (this.type as { root?: SchemaRoot }).root ?? []].flat();
  }

  message(fullName: string): MessagePlan | undefined {
    this.found ??= new Map();
    if (!this.found.has(fullName)) {
      const plans = this.sources.map((source) => planIn(source, fullName));
      this.found.set(fullName, plans.find(Boolean));
    }
    return this.found.get(fullName);
  }

  /** The type that an `Any` names. */
  packed(typeUrl: string): MessagePlan {
    const name = typeNameOf(typeUrl);
    if (!name)
      throw new Fault("invalid-value", `invalid type URL ${quote(typeUrl)}: expected a slash, then a type's name`);
    const plan = this.message(name);
    if (!plan) throw new Fault("unknown-type", `no such type: ${quote(name)}; add it to the registry option`);
    return plan;
  }

  /** The extensions of a type that are not among its own fields. */
  extensions({ fullName, fields }: MessagePlan): readonly FieldPlan[] {
    this.foundExtensions ??= new Map();
    let extensions = this.foundExtensions.get(fullName);
    if (!extensions) {
      const known = new Set(fields.map((field) => field.number));
      extensions = this.sources
        .flatMap((source) =>
          source.$extension?.extendee === fullName ? source.$extension.field : (planIn(source, fullName)?.fields ?? []),
        )
        .filter((field) => field.extension && !known.has(field.number));
      this.foundExtensions.set(fullName, extensions);
    }
    return extensions;
  }
}

function planIn(source: Source, fullName: string): MessagePlan | undefined {
  const plan = source.$plan ?? (source.lookup?.(`.${fullName}`) as Source | null | undefined)?.$plan;
  return plan?.fullName === fullName ? plan : undefined;
}
