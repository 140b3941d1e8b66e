import { describe } from "vitest";
import { agree, outcome, pick } from "./compare.js";

const SOURCE = `syntax = "proto3"; package p;
  enum Kind { NONE = 0; CAT = 1; }
  message Toy { string name = 1; }
  message Pet {
    string name = 1; int64 age = 2; Kind kind = 3; bytes photo = 4; repeated Toy toys = 5; map<string, Toy> named = 6;
    Toy best = 7; optional int32 legs = 8; oneof home { string city = 9; Toy box = 10; }
  }`;

const types = (pb) => pb.parse(SOURCE).root.resolveAll().lookup("p");
const bytes = (hex: string) => Buffer.from(hex, "hex");

describe("messages", () => {
  agree("their class and prototype", (pb, see) => {
    const { Pet } = types(pb);
    const pet = Pet.create();
    see(() => [pet, pick(pet, "name age kind photo toys named best legs _legs city box home $type $unknowns")]);
    see(() => [pet instanceof Pet.ctor, pet instanceof pb.Message, pet.constructor === Pet.ctor, Pet.ctor.$type]);
    see(() => Object.keys(Pet.ctor).sort());
    see(() => [
      Object.isFrozen(Pet.ctor.prototype.toys),
      Object.isFrozen(Pet.ctor.prototype.named),
      Object.isFrozen(pet.age),
    ]);
    see(() => [Pet.ctor.prototype.toys === pb.util.emptyArray, Pet.ctor.prototype.named === pb.util.emptyObject]);
    see(() => [
      Pet.fields.toys.defaultValue === pb.util.emptyArray,
      Pet.fields.named.defaultValue === pb.util.emptyObject,
    ]);
    for (const init of [
      null,
      1,
      "ab",
      { name: null, age: undefined, extra: 1, toys: null },
      Object.create({ name: "x" }),
    ]) {
      see(() => [Pet.create(init), new Pet.ctor(init), new pb.Message(init)]);
    }
    see(() => [
      Pet.create(JSON.parse('{"__proto__":{"name":"x"},"constructor":1}')),
      JSON.stringify(Pet.create({ age: 5, kind: 1, photo: bytes("01") })),
    ]);
  });

  agree("oneofs", (pb, see) => {
    const { Pet } = types(pb);
    const pet = Pet.create({ city: "a", box: {}, legs: 0 });
    see(() => [pet.home, pet._legs, Pet.encode(pet).finish(), Pet.verify(pet), Pet.toObject(pet, { oneofs: true })]);
    for (const name of ["city", "box", undefined]) {
      pet.home = name;
      see(() => [pet, pet.home]);
    }
    see(() => [Pet.create({ home: "city", city: "a" }), Pet.create({ city: "a", box: {}, home: "city" })]);
    see(() => Pet.decode(bytes("4a01615200")));
  });

  agree("the statics of their class", (pb, see) => {
    const Pet = types(pb).Pet.ctor;
    const pet = Pet.create({ name: "a", age: 5 });
    see(() => [Pet.encode(pet).finish(), Pet.encodeDelimited(pet).finish(), Pet.verify({ name: 1 })]);
    see(() => [Pet.decode(bytes("0a0161")), Pet.decodeDelimited(bytes("030a016110"))]);
    see(() => [
      Pet.fromObject({ age: "7" }),
      Pet.fromObject(pet) === pet,
      Pet.toObject(pet, { longs: String }),
      pet.toJSON(),
    ]);
  });

  agree("writers and readers", (pb, see) => {
    const { Pet, Toy } = types(pb);
    const writer = pb.Writer.create().uint32(7);
    see(() => [Toy.encode({ name: "a" }, writer) === writer, Toy.encodeDelimited({ name: "b" }, writer) === writer]);
    see(() => Toy.encode({ name: "c" }, writer.fork()).ldelim().finish());
    see(() => [
      Toy.encodeDelimited({}).finish(),
      Toy.encodeDelimited({}, pb.Writer.create()).finish(),
      Toy.encode({}, null).finish(),
    ]);
    see(() => [
      Toy.encode({ name: "a" }).len,
      Toy.encode({ name: "a" }).uint32(1).finish(),
      Toy.encode({}) instanceof pb.BufferWriter,
    ]);
    see(() => Toy.encode({ name: "a" }, new pb.Writer()).finish());
    const reader = pb.Reader.create(bytes("0a0161030a01620a0163"));
    see(() => [
      Toy.decode(reader, 3),
      reader.pos,
      Toy.decodeDelimited(reader),
      reader.pos,
      Toy.decode(reader),
      reader.pos,
    ]);
    see(() => [Toy.decode(bytes("0a01610a0162"), 3), Toy.decode([10, 1, 97]), Toy.decode(bytes("0a0161"), 0)]);
    see(() => [Pet.decode(bytes("220101")), Pet.decode(Uint8Array.of(0x22, 1, 1))]);
    for (const input of [undefined, null, "", "abc", 1, {}])
      see(() => outcome(() => Toy.decode(input)).includes("illegal buffer"));
    for (const input of [undefined, null, "abc", 1, []]) {
      see(() => [input, Toy.encode(input).finish()]);
      see(() => [input, Toy.verify(input)]);
      see(() => [input, Toy.fromObject(input)]);
      see(() => [input, Toy.toObject(input)]);
    }
  });

  agree("a missing required field", (pb, see) => {
    const { M } = pb.parse("message M { optional int32 a = 1; required string b_c = 2; optional M m = 3; }").root;
    for (const hex of ["0805", "12001a020807"]) {
      try {
        M.decode(bytes(hex));
      } catch (error) {
        see(() => [error, error.name, error instanceof pb.util.ProtocolError, error.instance]);
      }
    }
    see(() => [M.encode(M.create()).finish(), M.verify({})]);
  });

  agree("unknown fields", (pb, see) => {
    const { Toy } = types(pb);
    const reader = pb.Reader.create(bytes("10010a01611a00"));
    reader.discardUnknown = false;
    const toy = Toy.decode(reader);
    see(() => [toy, toy.$unknowns, Toy.encode(toy).finish(), toy.toJSON(), Toy.create(toy).$unknowns]);
    see(() => Toy.decode(bytes("1001")).$unknowns);
  });

  agree("a type outside any root", (pb, see) => {
    const type = new pb.Type("T").add(new pb.Field("a", 1, "int32")).add(new pb.Field("r", 2, "int32", "repeated"));
    type.add(new pb.Field("t", 3, "T")).add(new pb.MapField("m", 4, "string", "bool"));
    see(() => type.encode({ a: 0, r: [1, 2], t: { a: 1 }, m: { k: true } }).finish());
    see(() => [type.decode(bytes("08001001")), type.create().a, type.verify({ a: "x" })]);
    const { T } = new pb.Root().add(new pb.Type("T").add(new pb.Field("r", 1, "int32", "repeated", { packed: true })));
    see(() => T.encode({ r: [1, 2] }).finish());
  });

  agree("functions taken off a type", (pb, see) => {
    const { Toy } = types(pb);
    see(() => Toy.setup());
    const { encode, verify, toObject } = Toy;
    see(() => [encode({ name: "a" }).finish(), verify({ name: 1 }), toObject({ name: "a" })]);
    see(() => [{ name: "a" }, { name: "b" }].map((toy) => Toy.fromObject(toy)).map(Toy.toObject));
    see(() => [bytes("0a0161")].map((input) => Toy.decode.call(Toy, input)));
  });

  agree("functions taken off a type after their first use", (pb, see) => {
    const { Toy } = types(pb);
    Toy.encode({});
    const { encode, verify, toObject } = Toy;
    see(() => [encode({ name: "a" }).finish(), verify({ name: 1 }), toObject({ name: "a" })]);
  });
});

describe("changes after first use", () => {
  agree("to the type itself", (pb, see) => {
    const { Toy } = types(pb);
    const value = { name: "a", size: 3, tags: ["x"] };
    const state = () => [
      Toy.encode(value).finish(),
      Toy.decode(bytes("0a01611003")),
      Toy.verify({ size: "x" }),
      Toy.fromObject(value),
      Toy.toObject(value),
      Toy.create().size,
    ];
    see(state);
    Toy.add(new pb.Field("size", 2, "int32"));
    see(state);
    Toy.remove(Toy.fields.name);
    see(state);
  });

  agree("by an extension", (pb, see) => {
    const { root } = pb.parse("message M { optional int32 a = 1; extensions 10 to 20; }");
    see(() => root.M.decode(bytes("08015002")));
    pb.parse("package q; extend M { optional int32 x_y = 10 [default = 4]; }", root);
    see(() => [root.M.decode(bytes("08015002")), root.M.encode({ ".q.xY": 1 }).finish(), root.M.create()[".q.xY"]]);
  });

  agree("a replaced function also serves nested messages", (pb, see) => {
    const { Pet, Toy } = types(pb);
    Toy.setup();
    const { encode, decode, fromObject, toObject } = Toy;
    Toy.encode = (toy, writer) => encode.call(Toy, { name: toy.name.toUpperCase() }, writer);
    Toy.decode = (...args) => Object.assign(decode.apply(Toy, args), { seen: true });
    Toy.verify = () => "never";
    Toy.fromObject = (object) => fromObject.call(Toy, { name: `${object.name}!` });
    Toy.toObject = (toy) => toObject.call(Toy, toy).name;
    const pet = { best: { name: "a" }, toys: [{ name: "b" }], named: { k: { name: "c" } } };
    see(() => [
      Pet.encode(pet).finish(),
      Toy.encodeDelimited({ name: "a" }).finish(),
      Toy.ctor.encode({ name: "a" }).finish(),
    ]);
    see(() => [Pet.decode(bytes("2a030a016232080a016b12030a01633a030a0161")), Toy.decodeDelimited(bytes("00"))]);
    see(() => [Pet.verify(pet), Pet.fromObject(pet), Pet.toObject(pet), Toy.create({ name: "a" }).toJSON()]);
  });

  agree("a function that is wrapped before first use", (pb, see) => {
    const { Pet, Toy } = types(pb);
    Toy.toObject = (toy) => toy.name;
    see(() => Pet.toObject({ best: { name: "a" } }));
  });
});

describe("settings", () => {
  agree("without Long, and without Buffer", (pb, see) => {
    const { Long, Buffer } = pb.util;
    for (const change of [{ Long: null }, { Buffer: null }]) {
      Object.assign(pb.util, change);
      pb.configure();
      const { Pet } = types(pb);
      const pet = Pet.decode(Uint8Array.of(0x10, 5, 0x22, 1, 1));
      see(() => [pet, Pet.create().age, Pet.fields.age.defaultValue, Pet.fromObject({ age: "7", photo: "AQ==" })]);
      see(() => [Pet.toObject(pet, { longs: String }), Pet.toObject({}, { defaults: true }), Pet.encode(pet).finish()]);
      Object.assign(pb.util, { Long, Buffer });
      pb.configure();
    }
  });

  agree("toJSONOptions", (pb, see) => {
    const { toJSONOptions } = pb.util;
    pb.util.toJSONOptions = { longs: Number, defaults: true };
    see(() => types(pb).Pet.create({ age: 5 }).toJSON());
    pb.util.toJSONOptions = toJSONOptions;
  });

  agree("the depth of messages", (pb, see) => {
    const { M } = pb.parse('syntax = "proto3"; message M { M m = 1; }').root;
    const limit = pb.util.recursionLimit;
    pb.util.recursionLimit = 3;
    for (let message = {}, depth = 0; depth < 6; message = { m: message }, depth++) {
      for (const name of ["verify", "fromObject", "toObject"]) see(() => M[name](message));
      see(() => outcome(() => M.encode(message)).includes("max depth exceeded"));
    }
    pb.util.recursionLimit = limit;
  });

  agree("the reader's limit on depth is for decoding alone", (pb, see) => {
    const { M } = pb.parse('syntax = "proto3"; message M { M m = 1; }').root;
    const limit = pb.Reader.recursionLimit;
    pb.Reader.recursionLimit = 3;
    for (let message = {}, depth = 0; depth < 6; message = { m: message }, depth++) {
      const encoded = M.encode(M.fromObject(message)).finish();
      see(() => outcome(() => M.decode(encoded)).includes("max depth exceeded"));
    }
    pb.Reader.recursionLimit = limit;
  });

  agree("an Any inside an Any", (pb, see) => {
    const Any = pb.Root.fromJSON(pb.common.get("google/protobuf/any.proto")).lookupType("Any");
    let any = Any.create();
    for (let depth = 0; depth < 3; depth++) {
      any = Any.create({ type_url: "/google.protobuf.Any", value: Any.encode(any).finish() });
    }
    see(() => any.toJSON());
    see(() => Any.fromObject({ "@type": "google.protobuf.Any" }));
  });

  agree("a JSON descriptor that is not JSON", async (pb, see) => {
    const root = new pb.Root();
    root.fetch = (_, done) => done(null, "{a");
    const error = await root.load("a.json").catch((error) => error);
    see(() => error instanceof SyntaxError);
  });

  agree("the words and the offset for a bad wire type", (pb, see) => {
    for (const hex of ["0e", "0f", "0c", "a60100", "2a010c", "32020e00", "a3010f"]) {
      see(() => /invalid wire type \d at offset \d+/.exec(outcome(() => types(pb).Pet.decode(bytes(hex))))[0]);
    }
    see(() => outcome(() => types(pb).Pet.decode(bytes("a301ac01"))).includes("invalid end group tag"));
  });

  agree("fieldsById follows fields that were assigned", (pb, see) => {
    for (const id of [1, 2]) {
      const type = new pb.Type("T");
      type.fields = { a: new pb.Field("a", 1, "int32"), b: new pb.Field("b", id, "int32") };
      see(() => Object.keys(type.fieldsById));
    }
  });
});

describe("unusual names", () => {
  agree("of types and fields", (pb, see) => {
    for (const name of ["Object", "Message", "class", "default", "p", "m", "util", "a_b"]) {
      const type = new pb.Type(name)
        .add(new pb.Field(name, 1, "string"))
        .add(new pb.Field("a-b c", 2, "int32", "repeated"));
      new pb.Root().add(type.add(new pb.OneOf("1 o", [name])));
      const value = { [name]: "a", "a-b c": [1] };
      see(() => [type.decode(type.encode(value).finish()), type.toObject(type.fromObject(value), { oneofs: true })]);
      see(() => [type.verify({ [name]: 1 }), type.verify({ "a-b c": 1 })]);
    }
  });
});

describe("custom classes", () => {
  agree("assigned before their fields exist, or outside a root", (pb, see) => {
    const type = new pb.Type("T");
    function Custom() {}
    Custom.prototype = Object.create(pb.Message.prototype);
    type.ctor = Custom;
    type.add(new pb.Field("a", 1, "int32", { default: 4 })).add(new pb.Field("r", 2, "int32", "repeated"));
    new pb.Root().add(type).resolveAll();
    see(() => [type.ctor === Custom, new Custom().a, new Custom().r, type.decode(bytes("1001")) instanceof Custom]);
  });

  agree("methods added to the generated class", (pb, see) => {
    const { Pet, Toy } = types(pb);
    Toy.ctor.prototype.shout = function () {
      return `${this.name}!`;
    };
    const toy = Pet.decode(bytes("3a030a0161")).best;
    see(() => [toy.shout(), Toy.encode(toy).finish(), toy.toJSON()]);
  });

  agree("with class fields", (pb, see) => {
    const { Toy } = types(pb);
    Toy.ctor = class extends pb.Message {
      name = "";
    };
    see(() => [
      Toy.decode(bytes("0a0161")),
      Toy.decode(bytes("")),
      Toy.create({ name: "b" }),
      Toy.fromObject({ name: "c" }),
    ]);
  });

  agree("a subclass of Message", (pb, see) => {
    const { Pet, Toy } = types(pb);
    class MyToy extends pb.Message {
      shout() {
        return this.name.toUpperCase();
      }
    }
    Toy.ctor = MyToy;
    see(() => [
      Toy.ctor === MyToy,
      MyToy.$type,
      new MyToy().$type,
      new MyToy().name,
      MyToy.create({ name: "a" }).shout(),
    ]);
    see(() => [
      Pet.decode(bytes("3a030a0161")).best.shout(),
      Pet.fromObject({ toys: [{ name: "b" }] }).toys[0].shout(),
    ]);
    see(() => MyToy.encode(MyToy.decode(bytes("0a0161"))).finish());
  });

  agree("a plain function", (pb, see) => {
    const { Pet } = types(pb);
    function MyPet(properties) {
      pb.Message.call(this, properties);
    }
    MyPet.prototype.greet = () => "hello";
    MyPet.extra = 1;
    Pet.ctor = MyPet;
    see(() => [new MyPet() instanceof pb.Message, Object.keys(MyPet).sort(), Pet.create({ city: "x" }).home]);
    see(() => [MyPet.decode(bytes("2a00")).toys, MyPet.fromObject({ named: { a: {} } }).named, new MyPet().toys]);
    see(() => MyPet.create({ name: "a" }).toJSON());
  });

  agree("assigned after first use, and twice", (pb, see) => {
    const { Pet, Toy } = types(pb);
    Pet.decode(bytes("3a00"));
    for (const Class of [class extends pb.Message {}, class extends Toy.ctor {}]) {
      Toy.ctor = Class;
      see(() => [Toy.create() instanceof Class, Toy.decode(bytes("")) instanceof Class]);
      see(() => [Pet.decode(bytes("3a00")).best instanceof Class, Toy.fromObject({}) instanceof Class]);
    }
    Pet.ctor = class extends pb.Message {};
    Pet.ctor.prototype.describe = function () {
      return this.home;
    };
    see(() => Pet.decode(bytes("4a00")).describe());
    for (const odd of [undefined, null]) see(() => (Toy.ctor = odd));
  });

  agree("a class's own default and accessors", (pb, see) => {
    const { Toy } = types(pb);
    class MyToy extends pb.Message {
      constructor(properties) {
        super(properties);
        this.made = true;
      }
      toJSON() {
        return "toy";
      }
      static create() {
        return "own";
      }
    }
    Toy.ctor = MyToy;
    see(() => [Toy.decode(bytes("0a0161")), JSON.stringify(Toy.create()), MyToy.create()]);
  });

  agree("the code generators", (pb, see) => {
    const { Toy, Pet } = types(pb);
    see(() => new (pb.Type.generateConstructor(Pet)())({ name: "a" }));
    const scope = { Writer: pb.Writer, Reader: pb.Reader, types: [], util: pb.util, C: Toy.ctor };
    see(() => pb.encoder(Toy)(scope)({ name: "a" }).finish());
    see(() => pb.decoder(Toy)(scope).call(Toy, bytes("0a0161")));
    see(() => pb.verifier(Toy)(scope)({ name: 1 }));
    see(() => [
      pb.converter.fromObject(Toy)(scope).call(Toy, { name: 1 }),
      pb.converter.toObject(Toy)(scope)({ name: "a" }),
    ]);
  });
});

describe("decorators", () => {
  agree("build types in a shared root", (pb, see) => {
    const Color = { 0: "RED", 1: "BLUE", RED: 0, BLUE: 1 };
    class Part extends pb.Message {}
    pb.Field.d(1, "string", "required", "none")(Part.prototype, "label");
    class Whole extends pb.Message {}
    pb.Field.d(1, Part, "repeated")(Whole.prototype, "parts");
    pb.Field.d(2, Color, "optional", 1)(Whole.prototype, "color");
    pb.MapField.d(3, "string", Part)(Whole.prototype, "byName");
    pb.MapField.d(4, "int32", Color)(Whole.prototype, "colors");
    pb.Field.d(5, "int32")(Whole.prototype, "a");
    pb.Field.d(6, "string")(Whole.prototype, "b");
    pb.OneOf.d("a", "b")(Whole.prototype, "which");
    see(() => [new Whole().color, new Part().label, new Whole().parts]);
    pb.Type.d("Renamed")(Whole);
    see(() => [Whole.$type, Part.$type, Color.$type, Object.keys(Color), pb.util.decorateRoot === pb.roots.decorated]);
    see(() => [Object.keys(Whole).includes("$type"), Object.keys(Whole.prototype).includes("$type")]);
    const whole = new Whole({ parts: [new Part({ label: "x" })], byName: { k: new Part() }, colors: { 1: 1 }, b: "b" });
    see(() => [whole.which, Whole.encode(whole).finish(), Whole.decode(Whole.encode(whole).finish()).toJSON()]);
    see(() => [whole.color, new Part().label, Whole.fromObject({ parts: [{}] }).parts[0] instanceof Part]);
    see(() => pb.util.decorateRoot.toJSON());
    see(() => [
      pb.util.decorateType(Whole),
      pb.util.decorateEnum(Color),
      pb.util.decorateType(class extends pb.Message {}, "Named"),
    ]);
    see(() => pb.Type.d()(class Part extends pb.Message {}));
  });
});

describe("wrappers", () => {
  const withAny = (pb) => {
    const root = pb.Root.fromJSON(pb.common.get("google/protobuf/any.proto"));
    pb.parse(
      'syntax = "proto3"; package p; message Box { google.protobuf.Any item = 1; repeated google.protobuf.Any items = 2; } message Toy { string name = 1; int64 n = 2; }',
      root,
    );
    return { ...pick(root.resolveAll().lookup("p"), "Box Toy"), Any: root.lookupType("Any") };
  };

  agree("Any", (pb, see) => {
    const { Box, Toy, Any } = withAny(pb);
    for (const url of [
      "p.Toy",
      ".p.Toy",
      "Toy",
      "type.googleapis.com/p.Toy",
      "a/b/p.Toy",
      "/p.Toy",
      "p.None",
      "",
      "p",
      "p.Toy.name",
    ]) {
      see(() => [url, Box.fromObject({ item: { "@type": url, name: "a", n: 5 } })]);
      const box = Box.create({ items: [Any.create({ type_url: url, value: bytes("0a01611005") })] });
      for (const options of [undefined, { json: true }, { json: true, defaults: true, longs: String }])
        see(() => [url, Box.toObject(box, options)]);
      see(() => [url, box.toJSON()]);
    }
    const nested = { "@type": "p.Box", item: { "@type": "p.Toy", name: "a" } };
    see(() => Any.toObject(Any.fromObject(nested), { json: true }));
    see(() => [
      Any.toObject(Toy.create({ name: "a" })),
      Any.toObject({ type_url: "p.Toy" }, { json: true }),
      Any.fromObject({ type_url: "x", value: "AQ==" }),
    ]);
    for (const depth of [40, 60, 150]) {
      let deep = { "@type": "p.Toy" };
      for (let level = 0; level < depth; level++) deep = { "@type": "p.Box", item: deep };
      see(() => Any.fromObject(deep).value.length);
    }
  });

  agree("a program's own", (pb, see) => {
    pb.wrappers[".p.Toy"] = {
      fromObject(object) {
        return typeof object === "string"
          ? this.create({ name: object })
          : this.fromObject({ name: `${object.name}!` });
      },
      toObject(toy, options) {
        return [this.name, this.toObject(toy, options), options];
      },
    };
    const { Pet, Toy } = types(pb);
    see(() => [Toy.fromObject("a"), Pet.fromObject({ best: { name: "b" }, named: { k: { name: "c" } } })]);
    see(() => Pet.fromObject({ best: "text" }));
    see(() => [Toy.toObject({ name: "a" }, { json: true }), Pet.toObject({ toys: [{ name: "a" }] }, {})]);
    delete pb.wrappers[".p.Toy"];
  });
});

describe("services", () => {
  const service = (pb) =>
    pb
      .parse(`syntax = "proto3"; package p.q; message M { int32 n = 1; }
      service S { rpc Get(M) returns (M); rpc Watch(stream M) returns (stream M) { option deprecated = true; }
      rpc Delete(M) returns (M); rpc HTTP_get(M) returns (M); rpc RpcCall(M) returns (M); }`)
      .root.lookupService("S");

  agree("methods", (pb, see) => {
    const { methods } = service(pb);
    const members =
      "path type requestStream responseStream resolvedRequestType resolvedResponseType resolved options parsedOptions";
    see(() => pick(methods.Watch, members));
    see(() => pick(methods.Watch.resolve(), members));
    const bare = new pb.Service("S").add(new pb.Method("m", "rpc", "T", "None"));
    new pb.Root().add(bare).add(new pb.Type("T"));
    see(() => bare.create(() => {}));
    bare.methods.m.responseType = "T";
    see(() => bare.methods.m.resolve().path);
    see(() => bare.create());
  });

  agree("clients", async (pb, see) => {
    for (const delimited of [false, true]) {
      const log: unknown[] = [];
      const client = service(pb).create(
        (method, request, callback) => {
          log.push([method, request]);
          if (method?.name === "Delete") callback(new Error("refused"));
          else if (method?.name === "Watch") for (const reply of [request, request, null]) callback(null, reply);
          else callback?.(null, request);
        },
        delimited,
        delimited,
      );
      for (const event of ["data", "error", "end"]) client.on(event, (...args) => log.push([event, ...args]));
      see(() => [Object.keys(client).filter((key) => key[0] !== "_"), client instanceof pb.rpc.Service]);
      see(() => client.get());
      log.push(
        await client.get({ n: 1 }),
        await client.delete({}).catch((error) => error),
        await client.rpcCall({ n: 2 }),
      );
      client.get({ n: 3 }, (...args) => log.push(args));
      client.watch({ n: 4 }, (...args) => log.push(args));
      log.push(await client.get({}).catch((error) => error));
      see(() => log);
    }
  });
});
