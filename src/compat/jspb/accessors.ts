import { accessorName, adderName, bytesGetterName, hasPresence, isList } from "../../generate/jspb/table.js";
import { asBase64, asBytes } from "./bytes.js";
import type { FieldMap } from "./map.js";
import type { Message } from "./message.js";
import { classOf, type Field, type Schema, zeroOf } from "./schema.js";
import { coerce } from "./store.js";

// biome-ignore lint/suspicious/noExplicitAny: the generated declarations give each method its types
type Methods = Record<string, (this: Message, ...args: any[]) => unknown>;

/** The getters, setters and the rest of a class, by name. */
export function accessorsFor(schema: Schema): Methods {
  const methods: Methods = {};
  const oneofOf = new Map(schema.oneofs.flatMap(({ members }) => members.map((field) => [field, members] as const)));
  for (const field of schema.fields) {
    const name = accessorName(field);
    const verbs = field.key
      ? mapVerbs(field)
      : isList(field)
        ? listVerbs(field)
        : singularVerbs(field, oneofOf.get(field));
    for (const [verb, method] of Object.entries(verbs))
      methods[verb === "add" ? adderName(field) : verb + name] = method;
    if (field.type === "bytes" && !field.key) Object.assign(methods, bytesGetters(field, verbs.get));
  }
  for (const { enumName, members } of schema.oneofs) {
    methods[`get${enumName}`] = function () {
      return this.$store.caseOf(members);
    };
  }
  return methods;
}

function singularVerbs(field: Field, oneof: readonly Field[] = []): Methods {
  const isMessage = typeof field.type === "function";
  const unset = field.default ?? field.first ?? zeroOf(field);
  const implicit = !hasPresence(field);
  const verbs: Methods = {
    get() {
      if (isMessage) return this.$store.open(field);
      const value = this.$store.read(field);
      return value == null ? unset : coerce(field, value);
    },
    set(value: unknown) {
      const store = this.$store;
      store.put(field, implicit && value === unset ? null : value);
      if (value === undefined) return this;
      for (const rival of oneof) if (rival !== field && store.read(rival) != null) store.write(rival, undefined);
      return this;
    },
  };
  if (implicit) return verbs;
  return {
    ...verbs,
    has() {
      return this.$store.read(field) != null;
    },
    clear() {
      this.$store.write(field, undefined);
      return this;
    },
  };
}

function listVerbs(field: Field): Methods {
  return {
    get() {
      return this.$store.open(field);
    },
    set(values: unknown[] | null | undefined) {
      this.$store.put(field, values ?? []);
      return this;
    },
    add(value: unknown, index?: number) {
      const Child = classOf(field);
      const item = Child ? (value ?? new Child()) : value;
      this.$store.insert(field, item, index);
      return Child ? item : this;
    },
    clear() {
      this.$store.put(field, []);
      return this;
    },
  };
}

function mapVerbs(field: Field): Methods {
  return {
    get(noLazyCreate?: boolean) {
      return noLazyCreate && this.$store.read(field) == null ? undefined : this.$store.open(field);
    },
    clear() {
      (this.$store.open(field) as FieldMap).clear();
      return this;
    },
  };
}

function bytesGetters(field: Field, get: Methods[string]): Methods {
  const getAs = (convert: (value: unknown) => unknown) =>
    function (this: Message) {
      const value = get.call(this);
      return isList(field) ? (value as unknown[]).map(convert) : convert(value);
    };
  const name = bytesGetterName(field);
  return { [`${name}_asU8`]: getAs(asBytes), [`${name}_asB64`]: getAs(asBase64) };
}
