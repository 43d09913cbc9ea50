import { buffer } from "node:stream/consumers";
import { setImmediate as turn } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Channels } from "../src/wire/channels.js";
import { encodeObject, encodeSpec } from "../src/wire/cty.js";
import * as gob from "../src/wire/gob.js";
import { Client, serve } from "../src/wire/rpc.js";
import { Session } from "../src/wire/yamux.js";
import { connect, hex } from "./support/connection.js";
import { readGob } from "./support/gob-reader.js";

const seeded = { seed: 6, numRuns: 100 };
const text = fc.string({ unit: "binary", maxLength: 200 });
const integer = fc.integer({ min: -(2 ** 50), max: 2 ** 50 });

describe("gob", () => {
  test("values survive a round trip", () => {
    const inner = gob.struct("Inner", { Flag: gob.bool, Bytes: gob.opaque("Bytes") });
    const type = gob.struct("Outer", { N: gob.int, U: gob.uint, Map: gob.map("Map", gob.string), Any: gob.boxed });
    const values = fc.record({ N: integer, U: fc.nat(), Map: fc.dictionary(text, text, { noNullPrototype: true }) });
    const inners = fc.record({
      Flag: fc.boolean(),
      Bytes: fc.uint8Array({ size: "large" }).map((b) => Buffer.from(b)),
    });
    const property = fc.property(values, text, inners, (outer, name, value) => {
      const bytes = gob.encode(type, { ...outer, Any: gob.box(name, inner, value) });
      expect(readGob(bytes)).toEqual({ ...outer, Any: { name, value } });
    });
    fc.assert(property, seeded);
  });

  test("an exit status survives a round trip", () => {
    const type = gob.struct("CommandFinished", { ExitStatus: gob.int });
    const property = fc.property(
      integer,
      (ExitStatus) => gob.decodeSingleInt(gob.encode(type, { ExitStatus })) === ExitStatus,
    );
    fc.assert(property, seeded);
  });

  test("reads exit statuses as Go writes them", () => {
    expect(gob.decodeSingleInt(hex("03 ff82 00"))).toBe(0);
    expect(gob.decodeSingleInt(hex("05 ff82 01 06 00"))).toBe(3);
    expect(() => gob.decodeSingleInt(hex(""))).toThrow("no exit status");
  });
});

describe("cty", () => {
  test("an object of strings survives a round trip", () => {
    const property = fc.property(fc.dictionary(text, text), (attributes) => {
      const { Ty, V } = readGob(readGob(encodeObject(attributes)));
      expect(Object.keys(readGob(Ty).Impl.value.AttrTypes)).toEqual(Object.keys(attributes));
      expect(Object.entries(V.value).map(([key, { value }]) => [key, value])).toEqual(Object.entries(attributes));
    });
    fc.assert(property, seeded);
  });

  test("a specification names its attributes and their types", () => {
    const { tags } = readGob(encodeSpec({ tags: { type: "list", required: true } }));
    expect(tags).toMatchObject({ name: "*hcldec.AttrSpec", value: { Name: "tags", Required: true } });
    expect(readGob(readGob(tags.value.Type).Impl.value.ElementTypeT).Impl.value).toEqual({ Kind: 83 });
  });
});

describe("yamux", () => {
  test("streams arrive whole, however the connection cuts them", async () => {
    const sizes = fc.array(fc.oneof(fc.nat(100), fc.nat(700_000)), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(sizes, fc.integer({ min: 5000, max: 100_000 }), async (lengths, piece) => {
      const [near, far] = connect(lengths.every((length) => length <= 100) ? 1 : piece);
      new Session(far, "server", (stream) => stream.pipe(stream));
      const client = new Session(near, "client", () => {});
      const sent = lengths.map((length, index) => Buffer.alloc(length, `stream ${index}, in no round size`));
      const echoed = await Promise.all(sent.map((bytes) => buffer(client.open().end(bytes))));
      return echoed.every((bytes, index) => bytes.equals(sent[index]));
    });
    await fc.assert(property, { ...seeded, numRuns: 25 });
  });

  test("sends no more than the window allows", async () => {
    const [near, far] = connect();
    let received = 0;
    far.on("data", (chunk) => {
      received += chunk.length;
    });
    new Session(near, "client", () => {}).open().write(Buffer.alloc(300_000));
    for (let turns = 0; turns < 5; turns++) await turn();
    expect(received).toBe(2 * 12 + 262_144);
  });

  test("answers a ping with its number", async () => {
    const [near, far] = connect();
    new Session(far, "server", () => {});
    near.write(hex("00 02 0001 00000000 0000002a"));
    await turn();
    expect(near.read()).toEqual(hex("00 02 0002 00000000 0000002a"));
  });
});

describe("calls", () => {
  async function start(service) {
    const [near, far] = connect(7);
    const plugin = new Channels(far, "server");
    plugin.main.then((stream) => serve(stream, service)).catch(() => {});
    const packer = new Channels(near, "client");
    return { client: new Client(await packer.dial(0)), packer, near };
  }

  test("arguments and results survive a round trip", async () => {
    const { client } = await start({ "Test.Echo": (argument) => argument });
    const argument = fc.record({
      Text: text,
      Bytes: fc.uint8Array(),
      List: fc.array(integer),
      Nothing: fc.constant(null),
    });
    const property = fc.asyncProperty(argument, async (sent) => {
      const echoed = await client.call("Test.Echo", sent);
      expect({ ...echoed, Bytes: Uint8Array.from(echoed.Bytes) }).toEqual(sent);
    });
    await fc.assert(property, seeded);
  });

  test("a call is answered while an earlier one runs", async () => {
    let cancel: (error: Error) => void;
    const { client } = await start({
      "Test.Wait": () => new Promise((_, reject) => (cancel = reject)),
      "Test.Cancel": () => cancel(new Error("cancelled")),
    });
    const waiting = expect(client.call("Test.Wait", null)).rejects.toThrow("cancelled");
    expect(await client.call("Test.Cancel", null)).toBe(null);
    await waiting;
  });

  test("an unknown method is an error", async () => {
    const { client } = await start({});
    await expect(client.call("constructor", null)).rejects.toThrow("no method constructor");
  });

  test("a lost connection fails the calls that wait", async () => {
    const { client, near } = await start({ "Test.Wait": () => new Promise(() => {}) });
    const waiting = client.call("Test.Wait", null);
    near.destroy();
    await expect(waiting).rejects.toThrow("connection to Packer was lost");
  });

  test("a channel that was not offered is refused", async () => {
    const { packer } = await start({});
    await expect(packer.dial(9)).rejects.toThrow("did not accept channel 9");
  });
});
