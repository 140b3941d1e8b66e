import type * as Ws from "ws";
import { explainMissingPeer } from "../optional-peer.js";

/** Loads `ws`. The name is hidden from bundlers, which would otherwise want it for a browser too. */
export async function loadWs(name = "ws"): Promise<typeof Ws> {
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  } catch (error) {
    throw explainMissingPeer(name, error);
  }
}
