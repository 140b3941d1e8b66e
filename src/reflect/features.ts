import { fail } from "./errors.js";
import { own } from "./tables.js";

/** Edition features by their names in descriptor.proto, with enum values as names. */
export type Features = Readonly<Record<string, unknown>>;

const proto2: Features = {
  enum_type: "CLOSED",
  field_presence: "EXPLICIT",
  json_format: "LEGACY_BEST_EFFORT",
  message_encoding: "LENGTH_PREFIXED",
  repeated_field_encoding: "EXPANDED",
  utf8_validation: "NONE",
  enforce_naming_style: "STYLE_LEGACY",
  default_symbol_visibility: "EXPORT_ALL",
};
const edition2023: Features = {
  ...proto2,
  enum_type: "OPEN",
  json_format: "ALLOW",
  repeated_field_encoding: "PACKED",
  utf8_validation: "VERIFY",
};
const DEFAULTS: Record<string, Features> = {
  proto2,
  proto3: { ...edition2023, field_presence: "IMPLICIT" },
  2023: edition2023,
  2024: { ...edition2023, enforce_naming_style: "STYLE2024", default_symbol_visibility: "EXPORT_TOP_LEVEL" },
  2026: {
    ...edition2023,
    enforce_naming_style: "STYLE2026",
    default_symbol_visibility: "STRICT",
    enforce_proto_limits: "PROTO_LIMITS2026",
  },
};

export function editionDefaults(edition: string): Features {
  return own(DEFAULTS, edition) ?? fail("unknown-edition", `Unknown edition: ${edition}`);
}
