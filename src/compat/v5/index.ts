import Long from "long";
import { configure } from "../../minimal/configure.js";
import { ByteBuffer } from "../bytebuffer/byte-buffer.js";
import { PACKABLE_WIRE_TYPES, WIRE_TYPES } from "../shared/wire-types.js";
import { Builder } from "./builder.js";
import { ID_MAX, ID_MIN, Lang, MAP_KEY_TYPES, moduleSettings, TYPES } from "./constants.js";
import { Extension } from "./field.js";
import { loadJson, loadJsonFile, loadProto, loadProtoFile, newBuilder } from "./load.js";
import { MessageType } from "./message-type.js";
import { Parser } from "./parser.js";
import { ServiceType } from "./service.js";
import { EnumType, Namespace, Reflected } from "./tree.js";
import { Util } from "./util.js";
import { FieldMap } from "./values.js";

/** protobuf.js 5's module, and `configure` for the file hook and for code generation. */
const ProtoBuf = Object.assign(moduleSettings, {
  VERSION: "5.0.3",
  ByteBuffer,
  Long,
  WIRE_TYPES,
  PACKABLE_WIRE_TYPES,
  TYPES,
  MAP_KEY_TYPES,
  ID_MIN,
  ID_MAX,
  Util,
  Lang,
  DotProto: { Parser },
  Reflect: { T: Reflected, Namespace, Message: MessageType, Enum: EnumType, Extension, Service: ServiceType },
  Builder,
  Map: FieldMap,
  newBuilder,
  loadProto,
  protoFromString: loadProto,
  loadProtoFile,
  protoFromFile: loadProtoFile,
  loadJson,
  loadJsonFile,
  configure,
});

declare namespace ProtoBuf {
  type Builder = import("./builder.js").Builder;
  type ByteBuffer = import("../bytebuffer/byte-buffer.js").ByteBuffer;
  type FileJson = import("./json.js").FileJson;
  type Map<Key, Value> = FieldMap<Key, Value>;
  type Message = import("./message.js").Message;
  type MessageClass<Shape> = import("./message.js").MessageClass<Shape>;
  type RpcImpl = import("./service.js").RpcImpl;
  type ServiceClass<Methods> = import("./service.js").ServiceClass<Methods>;
}

export default ProtoBuf;
