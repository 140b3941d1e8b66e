// The rest of google/protobuf/, descriptor.proto above all. The script-tag builds leave this module out for its size.
import { builtinSource } from "../../syntax/builtins.js";
import { loadSupport } from "./loader.js";

loadSupport.builtin = builtinSource;
