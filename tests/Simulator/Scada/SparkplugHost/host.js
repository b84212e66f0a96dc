// A Sparkplug host that shares no code with the bridge: node host.js BROKER_URL ORDERS_TOPIC
// It prints each message from an edge node as a line of JSON, and encodes and publishes each order that it is given.
import console from "node:console";
import process from "node:process";
import { Buffer } from "node:buffer";
import mqtt from "mqtt";
import { decodePayload, encodePayload } from "sparkplug-payload/lib/sparkplugbpayload.js";

const [url = "", ordersTopic = ""] = process.argv.slice(2);

/** @type {Map<number, string>} */
const namesByAlias = new Map();

/**
 * The decoder gives 64-bit integers as objects.
 * @param {unknown} value
 */
const plain = value => (typeof value === "object" && value !== null ? Number(value.toString()) : value ?? null);

/**
 * @param {import("sparkplug-payload/lib/sparkplugbpayload.js").UMetric} metric
 * @param {boolean} isBirth
 */
function describe(metric, isBirth) {
  const alias = plain(metric.alias);
  if (isBirth && typeof alias === "number" && metric.name) {
    namesByAlias.set(alias, metric.name);
  }

  return {
    name: metric.name ?? namesByAlias.get(Number(alias)),
    isNamed: Boolean(metric.name),
    alias,
    type: metric.type,
    value: plain(metric.value),
    timestamp: plain(metric.timestamp),
    quality: metric.properties?.Quality?.value,
    engUnit: metric.properties?.engUnit?.value,
    readOnly: metric.properties?.readOnly?.value,
  };
}

/** @param {import("mqtt").IPublishPacket} packet */
function report(packet) {
  const [, , type = "", , device] = packet.topic.split("/");
  if (!/^[ND](BIRTH|DATA|DEATH)$/.test(type)) {
    return;
  }

  if (type === "NBIRTH") {
    namesByAlias.clear();
  }

  const payload = decodePayload(Buffer.from(packet.payload));
  const metrics = (payload.metrics ?? []).map(metric => describe(metric, type.endsWith("BIRTH")));
  const { topic, qos, retain } = packet;
  console.log(JSON.stringify({ topic, type, device, qos, retain, seq: plain(payload.seq), timestamp: plain(payload.timestamp), metrics }));
}

// MQTT 5 can show the retain flag as it was published.
const client = await mqtt.connectAsync(url, { protocolVersion: 5 });
client.on("message", (topic, bytes, packet) => {
  if (topic === ordersTopic) {
    const order = JSON.parse(bytes.toString());
    client.publish(order.topic, Buffer.from(encodePayload({ timestamp: Date.now(), metrics: order.metrics })));
  } else {
    report(packet);
  }
});
await client.subscribeAsync(["spBv1.0/#", ordersTopic], { qos: 1, rap: true });
console.log("listening");
