// biome-ignore-all lint/complexity/noBannedTypes: protobuf.js's signatures

/** How `toObject` converts. Values are copied as they are unless an option says otherwise. */
export interface IConversionOptions {
  /** `BigInt`, `String` or `Number`: the form of 64-bit integers. */
  longs?: Function;
  /** `String`: enum values by name. */
  enums?: Function;
  /** `Array`, or `String` for base64: the form of bytes. */
  bytes?: Function;
  /** Also gives the default of each unset field outside a oneof. */
  defaults?: boolean;
  /** Also gives empty lists. */
  arrays?: boolean;
  /** Also gives empty maps. */
  objects?: boolean;
  /** Also gives each oneof, as the name of the member that is set. */
  oneofs?: boolean;
  /** NaN and the infinities as strings. */
  json?: boolean;
}
