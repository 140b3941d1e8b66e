// Code that pbjs generated, as published: static in onnx-proto, and a JSON module in @temporalio/proto.
const { historyToJSON, historyFromJSON } = require("@temporalio/common/lib/proto-utils");
const { temporal } = require("@temporalio/proto");
const { onnx } = require("onnx-proto");

function roundTrip(type, object) {
  const bytes = type.encode(type.fromObject(object)).finish();
  const message = type.decode(bytes);
  console.log(bytes.toString("hex"), type.verify(message), JSON.stringify(message));
  return message;
}

roundTrip(onnx.ModelProto, {
  irVersion: 8,
  producerName: "日本語",
  graph: {
    node: [
      { input: ["x"], opType: "Relu", attribute: [{ name: "a", type: "INTS", ints: ["-1", "9007199254740993"] }] },
    ],
    initializer: [{ dims: [2], floatData: [0.5, -1], rawData: "AP8=" }],
  },
});

const history = roundTrip(temporal.api.history.v1.History, {
  events: [
    {
      eventId: "1",
      eventTime: { seconds: "1600000000", nanos: 5000000 },
      eventType: "EVENT_TYPE_WORKFLOW_EXECUTION_STARTED",
      workflowExecutionStartedEventAttributes: {
        workflowType: { name: "order" },
        input: { payloads: [{ metadata: { encoding: "anNvbi9wbGFpbg==" }, data: "MQ==" }] },
        workflowRunTimeout: { seconds: 30 },
      },
    },
  ],
});
const json = historyToJSON(history);
console.log(json, JSON.stringify(historyFromJSON(JSON.parse(json))));
