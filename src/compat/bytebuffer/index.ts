export { ByteBuffer as default } from "./byte-buffer.js";
