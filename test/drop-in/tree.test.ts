import { describe } from "vitest";
import { agree, FIELD_MEMBERS, pick } from "./compare.js";

const ODD = [undefined, null, 0, 1, -1, 1.5, true, "", "x", [], {}];
const COMMON = "name fullName options parsedOptions parent resolved comment filename";

describe("constructors", () => {
  for (const [kind, valid, members] of [
    ["Namespace", ["n", { a: 1 }], "nested nestedArray"],
    ["Type", ["T", { a: 1 }], "fields oneofs extensions reserved group fieldsById fieldsArray oneofsArray nested"],
    ["Field", ["f", 1, "int64", "repeated", "T", { a: 1 }, "c"], FIELD_MEMBERS],
    ["MapField", ["f", 1, "string", "bytes", { a: 1 }, "c"], `${FIELD_MEMBERS} keyType resolvedKeyType`],
    ["OneOf", ["o", ["a"], { a: 1 }, "c"], "oneof fieldsArray isProto3Optional"],
    ["Enum", ["E", { A: 0 }, { a: 1 }, "c", { A: "a" }, { A: { b: 1 } }], "values valuesById comments valuesOptions"],
    ["Service", ["S", { a: 1 }], "methods methodsArray nested"],
    ["Method", ["m", "rpc", "A", "B", true, true, { a: 1 }, "c", [{ a: 1 }]], "type requestStream responseStream path"],
    ["Root", [{ a: 1 }], "deferred files nested"],
  ] as const) {
    agree(`${kind}, with each argument left out or wrong in turn`, (pb, see) => {
      const make = (args) => {
        const object = new pb[kind](...structuredClone(args));
        return [
          pick(object, `${COMMON} ${members}`),
          object.toJSON(),
          object.toJSON({ keepComments: true }),
          `${object}`,
        ];
      };
      for (let count = 0; count <= valid.length; count++) see(() => make(valid.slice(0, count)));
      for (const index of valid.keys()) {
        // protobuf.js drops the options of a oneof whose names are left out.
        const wrong = kind === "OneOf" && index === 1 ? ODD.slice(2) : ODD;
        for (const odd of wrong) see(() => make(valid.with(index, odd)));
      }
    });
  }

  agree("rules and shifted arguments", (pb, see) => {
    for (const rule of ["optional", "required", "REPEATED", "proto3_optional", "repeatedly"]) {
      see(() => pick(new pb.Field("f", 1, "string", rule), FIELD_MEMBERS));
      see(() => pb.Field.fromJSON("f", { id: 1, type: "string", rule }).toJSON());
    }
    see(() => pick(new pb.Field("f", 1, "string", { a: 1 }, "note"), FIELD_MEMBERS));
    see(() => pick(new pb.Field("f", 1, "string", "repeated", { a: 1 }, "note"), FIELD_MEMBERS));
    see(() => new pb.Method("m", undefined, "A", "B", true, { a: 1 }).toJSON());
    see(() => new pb.Type("a.b-c d").name);
    see(() => new pb.Enum("E", { 0: "A", A: 0, B: 0, C: "1" }));
    see(() => pick(new pb.Enum("E", { 0: "A", A: 0, B: 0, C: "1" }), "values valuesById"));
  });

  agree("the class hierarchy", (pb, see) => {
    const kinds = "ReflectionObject Namespace Root Type Field MapField OneOf Enum Service Method".split(" ");
    for (const kind of kinds) {
      see(() => [pb[kind].className, pb[kind].name, pb[kind].prototype.constructor === pb[kind]]);
      see(() => kinds.filter((base) => pb[kind].prototype instanceof pb[base]));
    }
  });
});

describe("any object", () => {
  agree("on its own and in a tree", (pb, see) => {
    const object = new pb.ReflectionObject("Thing");
    see(() => [`${object}`, object.fullName, object.root, object.resolve(), object.resolved]);
    see(() => object.toJSON());
    const root = new pb.Root();
    see(() => [`${root}`, root.fullName, root.root, root.resolve().resolved]);
    const type = new pb.Type("T");
    const loose = new pb.Namespace("loose").add(type);
    see(() => [type.fullName, type.root, type.resolve().resolved, loose.T]);
    root.add(loose);
    see(() => [type.fullName, type.root, type.resolve().resolved, loose.T]);
    root.add(type);
    see(() => [type.fullName, loose.nested, loose.T, root.T, type.resolved]);
    type.name = "";
    see(() => `${type}`);
  });

  agree("options", (pb, see) => {
    const object = new pb.Namespace("n");
    see(() => [object.getOption("a"), object.setOptions(undefined), object.options]);
    see(() => object.setOption("a", 1).setOption("a", 2, true).setOption("b", 3, true).options);
    see(() => object.setOptions({ a: 4, c: null }, true).setOptions({ b: undefined, "(x).y": 5 }).options);
    see(() => object.setOption("features.enum_type", "OPEN").setOption("features.(a).b", 1).options);
    see(() => object.setOption("features.enum_type", "CLOSED", true).options);
    see(() => object.setOption("features.enum_type", "CLOSED").options);
    see(() => object.setOption("features", { a: 1 }).options);
    see(() => object.setOption("__proto__", { a: 1 }).setOption("constructor", 1).options);
    see(() => object.setParsedOption("a", 1).setParsedOption("a", 2).parsedOptions);
    see(() => object.setParsedOption("b", 1, "x.y").setParsedOption("b", 2, "x.y").parsedOptions);
    see(() => object.setParsedOption("b", 0, "z").setParsedOption("b", 3, "z").parsedOptions);
    see(() => object.setParsedOption("c", 1, "__proto__.x").setParsedOption("__proto__", 1).parsedOptions);
  });
});

describe("namespaces", () => {
  const json = () => ({
    a: {
      nested: {
        T: { fields: { f: { id: 1, type: "E" } }, nested: { E: { values: { X: 1 } }, U: { fields: {} } } },
        b: { nested: { T: { fields: {} }, Deep: { fields: {} }, E: { values: { Y: 2 } } } },
        S: { methods: { M: { requestType: "T", responseType: "b.T" } } },
      },
    },
    S: { methods: { M: { requestType: "T", responseType: "T" } } },
    U: { fields: { f: { id: 1, type: "bool" } } },
    c: { nested: { Deep: { values: { Z: 0 } }, a: { nested: { V: { fields: {} } } } } },
  });

  agree("lookups from every scope", (pb, see) => {
    const root = new pb.Root().addJSON(json());
    const paths = ["", ".", "..", "a", ".a", "a.", "T", ".T", "a.T", "b.T", "a.b.T", "T.f", "f", "E", "T.E", "E.X"];
    paths.push(
      "Deep",
      "a.Deep",
      "a.V",
      "c.a.V",
      "S",
      "S.M",
      "M",
      "U",
      "T.U",
      "U.f",
      "a.S",
      "a.S.M",
      "a.T.f",
      "none",
      "a.none",
      "a..T",
      "toString",
    );
    for (const scope of [".", ".a", ".a.T", ".a.b", ".a.S", ".c", ".c.a"].map((path) => root.lookup(path))) {
      for (const path of [...paths, [], ["a", "T"], ["", "a"], [""]]) {
        see(() => [scope, path, scope.lookup(path), scope.lookup(path, true)]);
        see(() => [scope, path, scope.lookup(path, pb.Enum), scope.lookup(path, [pb.Field, pb.Service])]);
        for (const name of ["lookupType", "lookupEnum", "lookupTypeOrEnum", "lookupService", "getEnum"]) {
          see(() => [scope, path, name, scope[name](path)]);
        }
      }
    }
  });

  agree("lookups in seeded trees of few names", (pb, see) => {
    let state = 1;
    const below = (limit: number) => (state = (state * 48271) % 2147483647) % limit;
    const grow = (depth: number) => {
      const names = ["a", "b", "c"].filter(() => depth > 0 && below(3));
      const nested = Object.fromEntries(names.map((name) => [name, grow(depth - 1)]));
      return below(3) ? { nested } : { nested, fields: {} };
    };
    for (let round = 0; round < 30; round++) {
      const root = pb.Root.fromJSON(grow(5));
      for (let scope = root; scope; scope = scope.nestedArray[0]) {
        const path = Array.from({ length: 1 + below(3) }, () => "abc"[below(3)]).join(".");
        see(() => [scope, path, scope.lookup(path), scope.lookup(path, pb.Type)]);
      }
    }
  });

  agree("lookups after changes", (pb, see) => {
    const root = new pb.Root().addJSON(json());
    see(() => [root.lookup("Deep"), root.lookup("New")]);
    root.lookup("a.b").remove(root.lookup("Deep"));
    root.get("c").add(new pb.Type("New"));
    see(() => [root.lookup("Deep"), root.lookup("New"), root.lookup(".a.b.Deep"), root.lookup("b").Deep]);
    root.remove(root.get("c"));
    see(() => [root.lookup("Deep"), root.lookup("c.New"), root.c, root.toJSON()]);
  });

  agree("define", (pb, see) => {
    const root = new pb.Root().addJSON(json());
    for (const path of [
      ...ODD,
      "a",
      "a.T",
      "a.T.x",
      "a.T.E",
      "a.T.f",
      ".a",
      "p.q",
      "p..q",
      "p.",
      ["r", "s"],
      "a.S.M",
    ]) {
      see(() => root.define(path));
    }
    see(() => root.define("j", { K: { fields: {} } }).K);
    see(() => root.toJSON());
  });

  agree("add and remove", (pb, see) => {
    const make = {
      namespace: (name) => new pb.Namespace(name, { own: 1 }),
      type: (name) => new pb.Type(name),
      enum: (name) => new pb.Enum(name),
      service: (name) => new pb.Service(name),
      field: (name) => new pb.Field(name, 1, "string"),
      extension: (name) => new pb.Field(name, 2, "string", undefined, "Other"),
      oneof: (name) => new pb.OneOf(name),
      method: (name) => new pb.Method(name, "rpc", "A", "B"),
      root: () => new pb.Root(),
    };
    for (const outer of ["namespace", "type", "service"]) {
      for (const first of Object.keys(make)) {
        for (const second of Object.keys(make)) {
          const scope = make[outer]("Outer");
          new pb.Root().add(scope);
          const [one, two] = [make[first]("X"), make[second]("X")];
          see(() => [outer, first, scope.add(one), one.parent, scope.X]);
          see(() => [outer, first, second, scope.remove(two)]);
          see(() => [outer, first, second, scope.add(two), one.parent, two.parent, scope.toJSON()]);
          see(() => [outer, first, second, scope.remove(one), one.parent, scope.toJSON(), scope.X]);
        }
      }
      see(() => make[outer]("Outer").add({ name: "x" }));
      see(() => make[outer]("Outer").remove({ name: "x" }));
    }
  });

  agree("a package that is added again is merged", (pb, see) => {
    const root = new pb.Root().addJSON(json());
    root.get("a").setOptions({ kept: 1, lost: 1 });
    root.addJSON({ a: { options: { lost: 2 }, nested: { W: { fields: {} }, b: { nested: { X: { fields: {} } } } } } });
    see(() => [root.toJSON(), pick(root.get("a"), "W T"), pick(root.lookup("a.b"), "X T")]);
    see(() => root.addJSON({ a: { nested: { T: { fields: {} } } } }));
  });

  agree("names as properties", (pb, see) => {
    const root = new pb.Root().addJSON(json());
    const { T, S } = root.get("a");
    see(() => [T, T.E, T.E[1], S, S.M, T.f]);
    root.addJSON({ lower: { fields: {} }, e: { values: {} }, name: {}, add: {}, Upper: {}, s: { methods: {} } });
    see(() => [root.lower, root.e, root.name, root.add, root.Upper, root.s]);
    see(() => Object.keys(root).filter((key) => root.get(key)));
  });

  agree("static helpers", (pb, see) => {
    for (const list of [undefined, [], [[2, 4], "x", [9, 9]]]) {
      see(() => [1, 2, 4, 5, 9].map((id) => pb.Namespace.isReservedId(list, id)));
      see(() => ["x", "y"].map((name) => pb.Namespace.isReservedName(list, name)));
    }
    for (const list of [undefined, [], [new pb.Type("T")]]) see(() => pb.Namespace.arrayToJSON(list));
    see(() => pb.Namespace.fromJSON("n", { options: { a: 1 }, nested: json() }).toJSON());
    see(() => pb.Namespace.fromJSON("n", { nested: json() }).resolveAll().lookup("f").resolvedType);
  });
});

describe("types and fields", () => {
  agree("numbers and names", (pb, see) => {
    const type = new pb.Type("T").add(new pb.Field("a", 1, "string"));
    type.reserved = [[5, 6], "gone"];
    type.extensions = [[100, 200]];
    for (const [name, id] of [
      ["a", 2],
      ["b", 1],
      ["c", 5],
      ["d", 6],
      ["gone", 7],
      ["e", 0],
      ["f", 150],
      ["g", 19000],
      ["$h", 8],
      ["i", 2 ** 29],
      ["toString", 9],
      ["", 10],
    ]) {
      see(() => type.add(new pb.Field(name, id, "string")).fieldsArray);
    }
    see(() => type.add(new pb.OneOf("$o")));
    see(() => type.add(new pb.OneOf("gone")));
    see(() => [type.fieldsById, type.isReservedId(5), type.isReservedName("gone"), type.toJSON()]);
    const field = type.get("a");
    const other = new pb.Type("U").add(field);
    see(() => [type.get("a"), type.fieldsById[1], field.message, field.parent]);
    see(() => [other.remove(field).fieldsById, field.message, field.parent]);
    see(() => [
      type.getTypeUrl(),
      type.getTypeUrl("x/"),
      type.getTypeUrl(""),
      new pb.Root().add(type).T.getTypeUrl("p"),
    ]);
  });

  agree("resolving", (pb, see) => {
    const defaults = [undefined, null, 0, 7, -1, "B", "AQID", "a b", "", true, [1, 2]];
    const fits = {
      int32: [0, 1, 2, 3, 4],
      uint64: [0, 1, 2, 3],
      sint64: [0, 3, 4],
      bool: [0, 9],
      string: [0, 7, 8],
      bytes: [0, 6, 7, 8, 10],
      E: [0, 1, 3, 5, 7],
      T: [0],
      None: [0],
    };
    for (const edition of ["proto2", "proto3", "2023"]) {
      for (const [kind, indexes] of Object.entries(fits)) {
        for (const rule of [undefined, "repeated", "required"]) {
          for (const options of [
            ...indexes.map((index) => ({ default: defaults[index] })),
            undefined,
            {},
            ...(kind === "T" ? [] : [{ packed: true }, { packed: false }]),
            { proto3_optional: true },
          ]) {
            const fields = { my_field: { id: 1, type: kind, rule, options } };
            const nested = { T: { edition, fields }, E: { edition, values: { A: 3, B: 4 } } };
            see(() => [edition, pick(pb.Root.fromJSON({ nested }).T.fields.my_field, FIELD_MEMBERS)]);
          }
        }
      }
    }
  });

  agree("resolving outside a root, and maps", (pb, see) => {
    see(() => pick(new pb.Field("f", 1, "string").resolve(), FIELD_MEMBERS));
    const type = new pb.Type("T").add(new pb.Field("f", 1, "T")).add(new pb.Field("r", 2, "int32", "required"));
    see(() => pick(type.fields.f.resolve(), FIELD_MEMBERS));
    see(() => pick(type.fields.r.resolve(), FIELD_MEMBERS));
    see(() => type.resolveAll());
    for (const key of ["string", "bool", "int64", "bytes", "double", "T", "toString"]) {
      const root = new pb.Root().add(new pb.Type("T").add(new pb.MapField("m", 1, key, "T")));
      see(() => pick(root.T.fields.m.resolve(), `${FIELD_MEMBERS} resolvedKeyType`));
    }
  });

  agree("JSON names", (pb, see) => {
    for (const extra of [
      {},
      { protoName: "a_b" },
      { jsonName: "z" },
      { options: { json_name: "y" } },
      { protoName: "aB", jsonName: "aB" },
    ]) {
      const field = pb.Field.fromJSON("aB", { id: 1, type: "string", ...extra });
      see(() => [pick(field, "protoName jsonName"), field.toJSON()]);
      see(() => [pick(field.resolve(), "protoName jsonName"), field.toJSON()]);
    }
  });

  agree("oneofs", (pb, see) => {
    const type = new pb.Type("T").add(new pb.Field("a", 1, "string")).add(new pb.Field("b", 2, "string"));
    const oneof = new pb.OneOf("o", ["a", "missing"]);
    const state = () => [type.toJSON(), oneof.oneof, oneof.fieldsArray, type.fieldsArray.map((field) => field.partOf)];
    const early = new pb.Field("c", 3, "string");
    see(() => [oneof.add(early), early.parent, state()]);
    see(() => [type.add(oneof), early.parent, state()]);
    see(() => [oneof.add(type.fields.b).add(new pb.Field("d", 4, "string")), state()]);
    const other = new pb.Type("U").add(new pb.Field("e", 5, "string"));
    see(() => [oneof.add(other.fields.e), other.fields, state()]);
    see(() => [oneof.remove(early), state()]);
    see(() => oneof.remove(early));
    for (const odd of ODD) see(() => oneof.add(odd));
    for (const odd of ODD) see(() => oneof.remove(odd));
    see(() => [type.remove(oneof), state()]);
    see(() => [other.add(oneof).toJSON(), state()]);
    see(() => [new pb.Type("V").add(oneof).toJSON(), other.toJSON()]);
  });
});

describe("enums", () => {
  agree("add and remove", (pb, see) => {
    for (const options of [undefined, { allow_alias: true }]) {
      const kind = new pb.Enum("E", { A: 1 }, options);
      kind.reserved = [[5, 6], "GONE"];
      const state = () => [pick(kind, "values valuesById comments valuesOptions"), kind.toJSON({ keepComments: true })];
      for (const args of [
        ["A", 2],
        ["B", 1],
        ["C", 5],
        ["GONE", 7],
        ["D", -1, "note", { a: 1 }],
        [1, 1],
        ["F", 1.5],
        ["G", "2"],
        ["toString", 8],
        ["1", 9],
      ]) {
        see(() => [kind.add(...args), state()]);
      }
      for (const name of ["none", 1, "D", "D", "none"]) see(() => [kind.remove(name), state()]);
      see(() => [kind.isReservedId(6), kind.isReservedId(7), kind.isReservedName("GONE"), kind.isReservedName("A")]);
    }
  });
});

describe("extensions", () => {
  agree("wait for their message, and leave with their declaration", (pb, see) => {
    const root = new pb.Root();
    const scope = root.define("p");
    const extension = new pb.Field("x", 100, "Local", "repeated", "q.T", { a: 1 });
    scope.add(extension).add(new pb.Type("Local"));
    see(() => [root.deferred, extension.extensionField]);
    see(() => root.resolveAll());
    const type = new pb.Type("T");
    root.define("q").add(type);
    see(() => [root.deferred, type.fieldsArray, root.resolveAll().toJSON()]);
    see(() => [pick(extension, FIELD_MEMBERS), pick(extension.extensionField, FIELD_MEMBERS)]);
    see(() => [scope.remove(extension), type.fields, extension.extensionField, root.deferred]);
    const waiting = new pb.Field("y", 101, "string", undefined, "Never");
    see(() => [type.add(waiting).toJSON(), root.deferred]);
    see(() => [type.remove(waiting), root.deferred]);
    see(() => [scope.add(extension), root.remove(scope), type.fields]);
    see(() => [root.add(scope), type.fields]);
    see(() => scope.add(new pb.Field("z", 100, "string", undefined, "q.T")));
  });

  agree("find their message by any form of its name", (pb, see) => {
    for (const name of [".a.b.T", "a.b.T", "b.T", "T", "a.T"]) {
      const nested = {
        x: { id: 1, type: "bool", extend: name },
        a: { nested: { b: { nested: { T: { fields: {} } } } } },
      };
      see(() => pb.Root.fromJSON({ nested }).lookupType("T").fieldsArray);
    }
  });

  agree("are deferred in order", (pb, see) => {
    const root = new pb.Root();
    for (const [index, name] of ["A", "B", "A"].entries())
      root.add(new pb.Field(`x${index}`, index + 1, "bool", undefined, name));
    see(() => root.deferred);
    see(() => root.resolveAll());
    see(() => [root.add(new pb.Type("A")).A.fieldsArray, root.deferred]);
    root.deferred = [];
    see(() => root.resolveAll());
  });
});

describe("JSON descriptors", () => {
  agree("keep all that they hold", (pb, see) => {
    for (const edition of [undefined, "proto2", "proto3", "2023", "2024", "2026", "2000"]) {
      const note = { comment: "c", options: { o: 1 }, edition };
      const nested = () => ({
        T: {
          ...note,
          fields: {
            a: { id: 1, type: "E", ...note },
            m: { id: 2, keyType: "bool", type: "T", ...note, edition: undefined },
          },
          oneofs: { o: { oneof: ["a"], ...note } },
          extensions: [[10, 20]],
          reserved: [[3, 4], "r"],
          group: true,
          visibility: "local",
          nested: {
            Inner: { fields: {}, extensions: [], reserved: [] },
            y: { id: 11, type: "bool", extend: "T" },
            n: {},
          },
        },
        E: { ...note, values: { A: 0 }, comments: { A: "a" }, valuesOptions: { A: { v: 1 } }, reserved: [[1, 2]] },
        S: {
          ...note,
          methods: {
            M: { requestType: "T", responseType: "T", responseStream: true, parsedOptions: [{ o: 1 }], ...note },
          },
          nested: { N: { fields: {} } },
        },
        x: { id: 10, type: "int32", rule: "repeated", extend: "T", ...note },
        p: { ...note, nested: {} },
        o: { oneof: ["a"] },
      });
      for (const keepComments of [false, true]) {
        see(() => pb.Root.fromJSON({ options: { r: 1 }, nested: nested() }).toJSON({ keepComments }));
        see(() => new pb.Root().addJSON(nested()).toJSON({ keepComments }));
      }
      see(() => pb.Root.fromJSON({ nested: nested() }).T.fieldsArray.map((field) => pick(field, FIELD_MEMBERS)));
      see(() => pb.Type.fromJSON("T", nested().T).toJSON());
    }
    see(() => JSON.stringify(pb.Root.fromJSON({ nested: { T: { fields: {} } } })));
    see(() => pb.Root.fromJSON({}, new pb.Root({ a: 1 })).toJSON());
    see(() => pb.Root.fromJSON({ nested: { T: { fields: {} } } }, null).toJSON());
  });

  agree("features are inherited", (pb, see) => {
    const features = (name, value) => ({ options: { features: { [name]: value } } });
    const root = pb.Root.fromJSON({
      nested: {
        T: {
          edition: "2023",
          ...features("field_presence", "IMPLICIT"),
          fields: {
            a: { id: 1, type: "int32" },
            b: { id: 2, type: "T", ...features("message_encoding", "DELIMITED") },
            c: { id: 3, type: "bool" },
          },
          oneofs: { o: { oneof: ["c"], ...features("custom", 1) } },
          nested: {
            E: { values: { A: 0, B: 1 }, valuesOptions: { B: features("custom", 2).options } },
            x: { id: 9, type: "bool", extend: "U" },
          },
        },
        U: { edition: "proto2", fields: {} },
        p: { ...features("custom", 4), nested: { V: { fields: {} } } },
        S: { edition: "2024", ...features("custom", 3), methods: { M: { requestType: "T", responseType: "T" } } },
      },
    });
    for (const path of [".", "T", "T.a", "T.b", "T.c", "T.o", "T.E", "T.x", "U", "S", "S.M", "p", "p.V"]) {
      see(() => [path, root.lookup(path)._features, root.lookup(path)._edition, root.lookup(path)._editionToJSON()]);
    }
    see(() => [root.lookup("E")._valuesFeatures, root.U.fieldsArray[0]._features]);
    for (const edition of [undefined, "proto2", "proto3", "2023"]) {
      see(() => new pb.Field("f", 1, "int32", "required", { packed: true })._inferLegacyProtoFeatures(edition));
    }
  });

  agree("depth limits", (pb, see) => {
    const nest = (depth, extra) => (depth ? { ...extra, nested: { N: nest(depth - 1, extra) } } : { ...extra });
    for (const depth of [31, 32, 33, 34, 99, 100, 101, 102]) {
      for (const extra of [{}, { fields: {} }, { methods: {} }])
        see(() => [depth, extra, pb.Root.fromJSON(nest(depth, extra))]);
      see(() => new pb.Root().define(Array(depth).fill("a")).name);
      see(() => Object.keys(pb.util.setProperty({}, Array(depth).fill("a").join("."), 1)));
    }
  });
});

describe("parsed schemas", () => {
  const members = "_features _edition options parsedOptions comment resolved";
  const walk = (scope) => [
    scope,
    ...["nestedArray", "fieldsArray", "oneofsArray", "methodsArray"].flatMap(
      (list) => scope[list]?.flatMap(walk) ?? [],
    ),
  ];

  for (const [name, source] of Object.entries({
    proto2: `package p; message M { required int32 a = 1; repeated E e = 2 [packed = true]; optional group G = 3 { optional int32 b = 1; }
      extensions 9 to 20; extend M { repeated int32 x = 9 [packed = true]; optional group X2 = 10 {} } } enum E { A = 1; }`,
    proto3: `syntax = "proto3"; message M { optional int32 a = 1; repeated int32 b = 2 [packed = false]; oneof o { M m = 3; } map<int32, M> c = 4; }
      service S { rpc R(M) returns (M); }`,
    editions: `edition = "2023"; package p; option features.json_format = LEGACY_BEST_EFFORT; option features.(x.y).z = FILE;
      message M { option features.(x.y).w = MESSAGE; int32 a = 1 [features.field_presence = LEGACY_REQUIRED];
        oneof o { option features.(x.y).z = ONEOF; M m = 2 [features = { message_encoding: DELIMITED }]; }
        enum E { option features.enum_type = CLOSED; A = 1 [features.(x.y).z = VALUE]; B = 2; } extensions 9 to 20;
        extend M { repeated int32 x = 9 [features.repeated_field_encoding = EXPANDED]; } }
      extend M { int32 y = 10 [deprecated = true]; } service S { option features.(s) = 1; rpc R(M) returns (M) { option features.(r) = 2; } }`,
  })) {
    agree(`every object in ${name}, also through JSON`, (pb, see) => {
      const parsed = pb.parse(source).root.resolveAll();
      for (const root of [parsed, pb.Root.fromJSON(JSON.parse(JSON.stringify(parsed)))]) {
        for (const object of walk(root)) {
          see(() => [object, pick(object, members), object._valuesFeatures, object.isProto3Optional, object.toJSON()]);
          if (object instanceof pb.Field) see(() => pick(object, FIELD_MEMBERS));
        }
      }
    });
  }
});

describe("helpers", () => {
  agree("util and types", (pb, see) => {
    const { util } = pb;
    for (const text of [
      "",
      "a",
      "a_b",
      "_a_b",
      "a__b",
      "a_1",
      "a_B",
      "a_",
      "A_b_c",
      "class",
      "let",
      "await",
      "1a",
      "a-b",
      'a"\\\n',
      "$",
    ]) {
      see(() => [
        text,
        util.camelCase(text),
        util.jsonName(text),
        util.ucFirst(text),
        util.safeProp(text),
        util.isReserved(text),
      ]);
    }
    see(() => [
      util.toArray({ a: 1, b: 2 }),
      util.toArray(undefined),
      util.toObject(["a", 1, "b", undefined, "c", null]),
    ]);
    see(() => util.compareFieldsById({ id: 3 }, { id: 5 }));
    const table = { a: 1, b: 2 };
    see(() => [util.remove(table, 2, "a"), util.remove(table, 9), util.remove(undefined, 1), table]);
    for (const path of [
      "a",
      "b.c",
      "z",
      "l",
      "n.x.y",
      "__proto__.x",
      "constructor.prototype.x",
      "b.prototype",
      "",
      undefined,
    ]) {
      for (const keep of [false, true]) see(() => util.setProperty({ a: 1, b: { c: 2 }, z: 0, l: [1] }, path, 5, keep));
    }
    see(() => util.setProperty(5, "a", 1));
    for (const name of ["basic", "long", "mapKey", "packed"]) see(() => [pb.types[name], pb.types[name].toString]);
    see(() => Object.keys(pb.types.basic).map((name) => pb.types.defaults[name]));
    see(() => pb.build);
  });

  agree("util.codegen", (pb, see) => {
    const add = pb.util.codegen(["a", "b"], "add")("// %s %j", "x", "y")(
      "return a + b + c + %d + %i + %f",
      "1",
      2.5,
      0.5,
    );
    see(() => [add.toString(), add.toString("other"), add({ c: 10 })(1, 2), add({ c: 0 }).name]);
    see(() => pb.util.codegen("named")("return 1")()());
    see(() => pb.util.codegen()("return 1").toString());
    see(() => pb.util.codegen()("%d", 1, 2));
    see(() => pb.util.codegen()("%d"));
  });
});
