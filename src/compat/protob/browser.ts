import * as exported from "./api.js";

const scope = globalThis as Record<string, unknown>;

// The global stands for the module as well, so that `Protob.registry` and `Protob.Message` both work.
scope.Protob = Object.assign(exported.Protob, exported);

// protob's own browser build was reached through a global `require`. A page's own is left alone.
scope.require ??= (name: string) => {
  if (name === "protob" || name === "tagwire/protob") return exported;
  throw new Error(`Cannot find module '${name}'`);
};
