// Only type-checked, as an ES module, against protobuf.js 7, protobuf.js 8 and tagwire.
import protobuf, { type IConversionOptions, type Type } from "protobufjs";
import light from "protobufjs/light.js";
import minimal from "protobufjs/minimal.js";

export const root: protobuf.Root = protobuf.loadSync("a.proto", new light.Root());
export const type: Type = protobuf.parse("", root, { keepCase: true }).root.lookupType("T");
export const options: IConversionOptions = { enums: String };
export const bytes: Uint8Array = type.encode({}, minimal.Writer.create()).finish();

protobuf.load("a.proto", (error, loaded) => error ?? loaded?.resolveAll());
