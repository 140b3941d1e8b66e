import { createClient } from "tagwire/rpc";
import { websocketTransport } from "tagwire/rpc/websocket";
import { Store } from "../gen/store_pb.js";

const store = createClient(Store, websocketTransport("/rpc"));

const byId = (id) => document.getElementById(id);

function show(element, state, text) {
  element.dataset.state = state;
  element.textContent = text;
}

function onSubmit(form, call) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    try {
      show(form.elements.result, "good", await call(Object.fromEntries(new FormData(form))));
    } catch (error) {
      show(form.elements.result, "bad", error.message);
    }
  });
}

onSubmit(byId("set"), async (entry) => `Saved as revision ${(await store.set(entry, { timeout: 5000 })).revision}`);
onSubmit(byId("get"), async (request) => JSON.stringify((await store.get(request, { timeout: 5000 })).value));

async function watch(prefix, signal) {
  const rows = new Map();
  const onHeaders = () => {
    show(byId("connection"), "good", "Live");
    byId("entries").replaceChildren();
  };
  try {
    for await (const { key, value, revision } of store.watch({ prefix }, { signal, onHeaders })) {
      rows.get(key)?.remove();
      rows.set(key, byId("entries").insertRow(0));
      for (const text of [key, value, revision]) rows.get(key).insertCell().textContent = text;
    }
  } catch {
    if (signal.aborted) return;
    show(byId("connection"), "bad", "Reconnecting");
    setTimeout(watch, 1000, prefix, signal);
  }
}

let watching;
function restartWatch() {
  watching?.abort();
  watching = new AbortController();
  watch(byId("prefix").value, watching.signal);
}

byId("prefix").addEventListener("input", restartWatch);
restartWatch();
