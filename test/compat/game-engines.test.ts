import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import { getQuickJS } from "quickjs-emscripten";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { protoc, repoPath } from "../support/protoc.js";

const FILES = {
  "res/player.proto": `syntax = "proto3"; package game; import "items/\\x69tem.proto";
    message Player { string name = 1; uint64 enterTime = 2; repeated Item bag = 3; } // 玩家`,
  "res/items/item.proto": 'syntax = "proto3"; package game; message Item { sint32 count = 1; bytes icon = 2; }',
};
const NAME = "勇者😀".repeat(20);

const { stdout } = protoc(["-Ires", "--encode=game.Player", "player.proto"], {
  cwd: scratch(FILES),
  input: `name: "${NAME}" enterTime: 18446744073709551615 bag { count: -2 icon: "ab" }`,
});

/** Each defines `api`, and `play`, which gives the encoded bytes and the message decoded from them. */
const LIBRARIES = {
  tagwire: {
    build: "protobuf",
    script: `var api = protobuf;
      function play(fields) {
        var Player = api.loadSync("res/player.proto").lookupType("game.Player");
        var bytes = Player.encode(Player.fromObject(fields)).finish();
        return [bytes, Player.decode(bytes)];
      }`,
  },
  "tagwire/v5": {
    build: "v5",
    script: `var api = dcodeIO.ProtoBuf;
      function play(fields) {
        var builder = api.newBuilder();
        api.protoFromFile("res/player.proto", builder);
        var Player = builder.build("game").Player;
        var buffer = new Player(fields).toArrayBuffer();
        return [new Uint8Array(buffer), Player.decode(buffer)];
      }`,
  },
};

const SUPPLIES = {
  "the hook, as text": "api.configure({ readFile: function (path) { return files[path]; } });",
  "the hook, as bytes":
    "api.configure({ readFile: function (path) { return new Uint8Array(fileBytes[path]).buffer; } });",
  "jsb.fileUtils": 'var jsb = { fileUtils: { getStringFromFile: function (path) { return files[path] || ""; } } };',
};

const BYTES = Object.fromEntries(Object.entries(FILES).map(([path, text]) => [path, [...Buffer.from(text)]]));

const GAME = `
  var played = play({ name: "${NAME}", enterTime: "18446744073709551615", bag: [{ count: -2, icon: "YWI=" }] });
  var player = played[1];
  JSON.stringify({
    bytes: Array.from(played[0]),
    decoded: [player.name, player.enterTime.toString(), player.bag[0].count],
    hostFeatures: ["require", "process", "Buffer", "TextDecoder", "XMLHttpRequest"].filter(function (name) {
      return name in globalThis;
    }),
  });`;

/** What the engines of 2020, such as Cocos Creator 2's, do not have. */
const AGE = `delete Object.hasOwn; delete Array.prototype.at; delete String.prototype.at; delete String.prototype.replaceAll;
  delete Array.prototype.findLast; delete globalThis.BigInt; delete globalThis.BigInt64Array;
  delete globalThis.BigUint64Array; delete globalThis.WeakRef; delete String.prototype.matchAll;`;

const inBareContext = (program: string) =>
  runInContext(program, createContext({}, { codeGeneration: { strings: false } }));

const ENGINES: Record<string, (program: string) => unknown> = {
  "a bare context without code generation": inBareContext,
  "such a context without newer built-ins": (program) => inBareContext(AGE + program),
  QuickJS: async (program) => (await getQuickJS()).evalCode(program),
};

describe.each(Object.entries(LIBRARIES))("%s", (_, { build, script }) => {
  describe.each(Object.entries(ENGINES))("in %s", (_, evaluate) => {
    test.each(Object.entries(SUPPLIES))("loads two files from %s, encodes and decodes", async (_, supply) => {
      const library = readFileSync(repoPath(`dist/${build}.min.js`), "utf8");
      const assets = `var files = ${JSON.stringify(FILES)}, fileBytes = ${JSON.stringify(BYTES)};`;
      expect(JSON.parse((await evaluate([library, assets, script, supply, GAME].join("\n"))) as string)).toEqual({
        bytes: [...stdout],
        decoded: [NAME, "18446744073709551615", -2],
        hostFeatures: [],
      });
    });
  });

  test("names the hook when nothing can supply a file", () => {
    const library = readFileSync(repoPath(`dist/${build}.min.js`), "utf8");
    expect(() => inBareContext([library, script, GAME].join("\n"))).toThrow("configure({ readFile })");
  });
});
