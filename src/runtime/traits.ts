import { setOwn } from "../plan/fields.js";
import type { MapKeyType } from "../plan/plan.js";
import { joinLong, joinNumber, joinString } from "../wire/int64.js";
import { useLong } from "../wire/long.js";
import type { Trait } from "./rows.js";

// Each is an export of its own, so that a bundle holds only those that its schemas use.

export const list: Trait = (field) => {
  const { normalize } = field;
  field.shape = "list";
  field.presence = "implicit";
  field.normalize = (values, depth) =>
    Array.isArray(values) ? values.map((value) => normalize(value, depth)) : values;
};

export const packed: Trait = (field, oneofs) => {
  list(field, oneofs);
  field.packed = true;
};

export const map =
  (keyType: MapKeyType): Trait =>
  (field) => {
    const { normalize } = field;
    field.shape = "map";
    field.keyType = keyType;
    field.presence = "implicit";
    field.normalize = (entries, depth) => {
      // A copy of a `Map` or of a list would hide the mistake.
      if (!entries || typeof entries !== "object" || Symbol.iterator in entries) return entries;
      const copy = {};
      for (const [key, value] of Object.entries(entries)) setOwn(copy, key, normalize(value, depth));
      return copy;
    };
  };

export const oneof =
  (property: string): Trait =>
  (field, oneofs) => {
    // The members of a oneof are declared together.
    if (oneofs[oneofs.length - 1]?.property !== property) oneofs.push({ property, fields: [] });
    const current = oneofs[oneofs.length - 1];
    current.fields.push(field);
    field.oneof = current;
    field.presence = "explicit";
  };

/** Has presence, and reads as its default while it is unset. */
export const explicit: Trait = (field) => {
  field.presence = "explicit";
};

/** proto3's `optional`: reads as `null` while it is unset. */
export const optional: Trait = (field) => {
  field.presence = "explicit";
  field.defaultValue = null;
};

export const required: Trait = (field) => {
  field.presence = "required";
};

/** A message that is written as a group. */
export const delimited: Trait = (field) => {
  field.delimited = true;
};

/** An extension, whose row has its full name. */
export const extending: Trait = (field) => {
  field.extension = true;
  field.property = `.${field.name}`;
  field.jsonName = `[${field.name}]`;
};

/** Invalid UTF-8 is not an error. */
export const laxUtf8: Trait = (field) => {
  field.validateUtf8 = false;
};

export const asLong: Trait = (field) => {
  useLong();
  field.longs = "long";
  field.join64 = joinLong;
};

export const asString: Trait = (field) => {
  field.longs = "string";
  field.join64 = joinString;
};

export const asNumber: Trait = (field) => {
  field.longs = "number";
  field.join64 = joinNumber;
};

/** A 64-bit integer is given as a decimal string. */
export const defaultValue =
  (value: unknown): Trait =>
  (field) => {
    field.defaultValue = value;
  };

export const property =
  (name: string): Trait =>
  (field) => {
    field.property = name;
  };

export const jsonName =
  (name: string): Trait =>
  (field) => {
    field.jsonName = name;
  };
