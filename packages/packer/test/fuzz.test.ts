// Damaged traffic gives a result or a clear error, and never a hang or a stray exception.
import { encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readBlock } from "../src/plugin/block.js";
import { provisionerSchema } from "../src/plugin/options.js";
import { Channels } from "../src/wire/channels.js";
import { decodeBlock } from "../src/wire/cty.js";
import { decodeSingleInt } from "../src/wire/gob.js";
import { Client, serve } from "../src/wire/rpc.js";
import { connect, hex } from "./support/connection.js";

const seeded = { seed: Number(process.env.FUZZ_SEED ?? 12), numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };

const settings = { dest: "/etc/x", tags: ["a=1", "b"], tree: true, owner: null };
const hclBlock = Buffer.from(JSON.stringify({ value: settings, type: ["object", { dest: "string" }] }));
const message = (header, body) => Buffer.concat([encode(header), encode(body)]);
const prepare = (...Configs) => message({ ServiceMethod: "Provisioner.Prepare", Seq: 0 }, { Configs });
const calls = Buffer.concat([
  prepare({ packer_build_name: "one" }, hclBlock, { file_mode: 600 }),
  prepare({ ...settings, dir: "{{user `d`}}" }, { packer_build_name: "one", packer_user_variables: { d: "." } }),
]);

/** The bytes with a few runs replaced, added or removed. Small and large bytes are the ones with a meaning. */
function damaged(intact: Buffer) {
  const byte = fc.oneof(fc.nat(8), fc.nat(255), fc.integer({ min: 0xc0, max: 0xff }));
  const replace = fc.tuple(fc.nat(intact.length), fc.constant(1), fc.tuple(byte));
  const splice = fc.tuple(fc.nat(intact.length), fc.nat(8), fc.array(byte, { maxLength: 8 }));
  return fc
    .array(fc.oneof(replace, splice), { minLength: 1, maxLength: 4 })
    .map((edits) =>
      Buffer.from(edits.reduce((bytes, [at, count, added]) => bytes.toSpliced(at, count, ...added), [...intact])),
    );
}

/** Also holds that the damage reaches both outcomes, so that the test cannot pass for want of either. */
async function fuzz(intact: Buffer, clearError: RegExp, decode: (bytes: Buffer) => unknown) {
  await decode(intact);
  const outcomes = new Set();
  const property = fc.asyncProperty(damaged(intact), async (bytes) => {
    try {
      await decode(bytes);
      outcomes.add("result");
    } catch (error) {
      if (error.name !== "Error" || !clearError.test(error.message)) throw error;
      outcomes.add("error");
    }
  });
  await fc.assert(property, seeded);
  expect(outcomes).toEqual(new Set(["result", "error"]));
}

/** A stream that gives these bytes and ends, and takes whatever is written. */
function streamOf(bytes: Buffer) {
  const [near, far] = connect(16);
  near.end(bytes).resume();
  return far;
}

test("an exit status", () => {
  const definition =
    "2c ff81 0301 010f 436f6d6d616e6446696e6973686564 01ff82 00 0101 010a 45786974537461747573 0104 00 00 00";
  const bytes = hex(`${definition} 05 ff82 01 06 00`);
  return fuzz(bytes, /^Packer sent no exit status/, (sent) =>
    expect(decodeSingleInt(sent)).toSatisfy(Number.isSafeInteger),
  );
});

test("a block", () => fuzz(hclBlock, /^Packer sent a malformed block$/, decodeBlock));

test("calls, down to the options that they carry", () =>
  fuzz(
    calls,
    /^Packer sent a malformed (call|block)|: (unknown option|must be|cannot expand|there is no|this option)/,
    async (bytes) => {
      const received = [];
      await serve(streamOf(bytes), { "Provisioner.Prepare": ({ Configs }) => void received.push(Configs) });
      for (const configs of received) readBlock(provisionerSchema, configs);
    },
  ));

test("a reply", () => {
  const reply = message({ ServiceMethod: "Ui.Ask", Seq: 0 }, "yes");
  return fuzz(reply, /^Packer (sent a malformed call|closed the channel)/, (bytes) =>
    new Client(streamOf(bytes)).call("Ui.Ask", ""),
  );
});

test("frames", () => {
  const size = calls.length.toString(16).padStart(8, "0");
  const opening = "00 02 0001 00000000 0000002a  00 01 0001 00000001 00000000  00 00 0000 00000001 00000004 00000000";
  const frames = Buffer.concat([
    hex(`${opening}  00 00 0000 00000001 ${size}`),
    calls,
    hex("00 01 0004 00000001 00000000"),
  ]);
  return fuzz(frames, /^Packer sent a malformed frame$/, async (bytes) => {
    const channels = new Channels(streamOf(bytes), "server");
    const served = channels.main.then((stream) => serve(stream, {}));
    served.catch((error) => expect(error.message).toMatch(/Packer/));
    const fault = await channels.closed;
    if (fault) throw fault;
  });
});
