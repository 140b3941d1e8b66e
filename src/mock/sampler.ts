import { TagwireError } from "../errors.js";
import { setOwn } from "../plan/fields.js";
import type { FieldPlan, Fields, MessagePlan, ValueType } from "../plan/plan.js";
import { settings } from "../wire/settings.js";
import type { Random } from "./random.js";
import { Subject, wordsOf } from "./subject.js";
import { isWellKnown, sampleScalar, sampleWellKnown } from "./values.js";

/** Past these, only required fields get messages. */
const MAX_DEPTH = 5;
const MAX_MESSAGES = 200;
/** How often a type may occur inside itself. */
const MAX_RECURRENCES = 1;
/** A type whose required fields alone need more messages than this has no sample. */
const MAX_REQUIRED_MESSAGES = 10_000;

/** A message that is yet to be filled. */
interface Draft {
  readonly plan: MessagePlan;
  readonly fields: Fields;
  /** The types from the outermost down to this one. */
  readonly lineage: readonly MessagePlan[];
}

/** Makes one sample, as plain objects. It works level by level, so that the limits trim leaves and not last fields. */
export class Sampler {
  private readonly drafts: Draft[] = [];
  private readonly requiredSizes = new Map<MessagePlan, number>();

  constructor(
    private readonly random: Random,
    private readonly now: number,
  ) {}

  sample(plan: MessagePlan): Fields {
    if (this.requiredSize(plan, 0) > MAX_REQUIRED_MESSAGES) {
      throw new TagwireError("no-sample", `${plan.fullName} has no sample: its required fields nest without end`);
    }
    const message = this.message(plan, [], new Subject(this.random, this.now), "", "");
    for (const draft of this.drafts) this.fill(draft);
    return message;
  }

  private fill(draft: Draft): void {
    const subject = new Subject(this.random, this.now);
    const { plan, fields } = draft;
    const chosen = new Set(
      plan.oneofs.map((oneof) => this.random.pick(oneof.fields.filter((field) => this.hasRoom(field, draft)))),
    );
    for (const field of plan.fields) {
      if (field.extension || !(field.oneof ? chosen.has(field) : this.hasRoom(field, draft))) continue;
      setOwn(fields, field.property, this.field(field, draft, subject));
    }
  }

  private hasRoom({ message, presence }: FieldPlan, { lineage }: Draft): boolean {
    if (message === undefined || presence === "required" || isWellKnown(message)) return true;
    if (lineage.length >= MAX_DEPTH || lineage.filter((plan) => plan === message).length > MAX_RECURRENCES)
      return false;
    return this.drafts.length + this.requiredSize(message, 0) <= MAX_MESSAGES;
  }

  /** How many messages the smallest valid one is made of. */
  private requiredSize(plan: MessagePlan, depth: number): number {
    let size = this.requiredSizes.get(plan);
    if (size !== undefined) return size;
    if (depth > settings.recursionLimit) return Infinity;
    // What meets this entry is part of a cycle.
    this.requiredSizes.set(plan, Infinity);
    size = 1;
    for (const { presence, message } of plan.fields) {
      if (presence === "required" && message) size += this.requiredSize(message, depth + 1);
    }
    this.requiredSizes.set(plan, size);
    return size;
  }

  private field(field: FieldPlan, draft: Draft, subject: Subject): unknown {
    const owner = wordsOf(draft.plan.fullName.slice(draft.plan.fullName.lastIndexOf(".") + 1));
    const name = wordsOf(field.name);
    const value = (about: Subject): unknown => {
      if (field.message) return this.message(field.message, draft.lineage, about, owner, name);
      if (!field.enum) return sampleScalar(about, field.type, owner, name);
      const meaningful = field.enum.values.filter((it) => !/(^|_)(UNSPECIFIED|UNKNOWN|INVALID)$/i.test(it.name));
      return this.random.pick(meaningful.length > 0 ? meaningful : field.enum.values)?.number ?? 0;
    };
    if (field.shape === "singular") return value(subject);
    const subjects = Array.from({ length: this.random.integer(2, 3) }, () => new Subject(this.random, this.now));
    if (field.shape === "list") return [...new Set(subjects.map(value))];
    const keyOf = (about: Subject) => String(sampleScalar(about, field.keyType as ValueType, "", "tag"));
    return Object.fromEntries(subjects.map((about) => [keyOf(about), value(about)]));
  }

  private message(plan: MessagePlan, lineage: Draft["lineage"], subject: Subject, owner: string, name: string): Fields {
    if (isWellKnown(plan)) return sampleWellKnown(plan, subject, owner, name);
    const draft = { plan, fields: {}, lineage: [...lineage, plan] };
    this.drafts.push(draft);
    return draft.fields;
  }
}
