import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import browserify from "browserify";
import { loadSync } from "protobufjs";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { generateInto, project } from "../../generate/project.js";
import { listen, urlOf } from "../../rpc/support/servers.js";
import { launchBrowser } from "../../support/browser.js";

const SCHEMA = `syntax = "proto3";
import "google/protobuf/timestamp.proto";
message SetRequest { string key = 1; string value = 2; }
message GetRequest { string key = 1; }
message SetResponse {}
message GetResponse { string key = 1; string value = 2; }
message Request { oneof req { SetRequest set_request = 1; GetRequest get_request = 2; } }
message Response { oneof res { SetResponse set_response = 1; GetResponse get_response = 2; } }
message Unused { google.protobuf.Timestamp at = 1; }`;

const CLIENT = `
var pb = require("./store_pb");
var socket = new WebSocket("ws://" + location.host);
socket.binaryType = "arraybuffer";
socket.onopen = function () {
  var set = new pb.SetRequest();
  set.setKey("colour");
  set.setValue("vert ✓");
  var request = new pb.Request();
  request.setSetRequest(set);
  socket.send(request.serializeBinary());
};
function get(key) {
  // The wrong class, on purpose.
  var message = new pb.SetRequest();
  message.setKey(key);
  var request = new pb.Request();
  request.setGetRequest(message);
  socket.send(request.serializeBinary());
}
socket.onmessage = function (event) {
  var response = pb.Response.deserializeBinary(event.data);
  if (response.getResCase() === pb.Response.ResCase.SET_RESPONSE) get("colour");
  if (response.getResCase() === pb.Response.ResCase.GET_RESPONSE) {
    document.title = response.getGetResponse().getKey() + " is " + response.getGetResponse().getValue();
  }
};`;

test("a WebSocket client bundled by Browserify talks to a protobuf.js key-value server", async (context) => {
  const browser = await launchBrowser(context);
  onTestFinished(() => browser.close());
  const folder = project({ "package.json": "{}", "store.proto": SCHEMA, "client.js": CLIENT });
  generateInto(folder, folder, ["store.proto"], { target: "jspb" });
  const bundler = browserify(join(folder, "client.js"));
  const script = await promisify(bundler.bundle.bind(bundler))();
  const server = createServer(({ url }, response) => {
    response.setHeader("content-type", `text/${url === "/" ? "html" : "javascript"}; charset=utf-8`);
    response.end(url === "/" ? '<script src="client.js"></script>' : script);
  });

  const root = loadSync(join(folder, "store.proto"));
  const store = new Map();
  new WebSocketServer({ server }).on("connection", (socket) =>
    socket.on("message", (data: Buffer) => {
      const { setRequest, getRequest }: any = root.lookupType("Request").decode(data);
      if (setRequest) store.set(setRequest.key, setRequest.value);
      const response = setRequest
        ? { setResponse: {} }
        : { getResponse: { ...getRequest, value: store.get(getRequest.key) } };
      socket.send(root.lookupType("Response").encode(response).finish());
    }),
  );

  const page = await browser.newPage();
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(urlOf(await listen(server)));
  expect(errors).toEqual([]);
  await expect.poll(() => page.title(), { timeout: 60_000 }).toBe("colour is vert ✓");
});
