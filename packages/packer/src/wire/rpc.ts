// Go's net/rpc over msgpack: a message is a header and then a body, with no framing of its own.

import type { Duplex } from "node:stream";
import { messageOf } from "@cuekit/core/diagnostic/failure.js";
import { decodeMultiStream, encode } from "@msgpack/msgpack";

/** A Go struct or map as it arrives. */
export type Fields = Readonly<Record<string, unknown>>;

/** Methods by their full name, such as `Provisioner.Prepare`. What one throws is shown to Packer's user. */
export type Service = Readonly<Record<string, (argument: Fields) => unknown>>;

interface Header {
  readonly ServiceMethod: string;
  readonly Seq: number;
  readonly Error?: string;
}

const malformed = "Packer sent a malformed call";
/** The decoder makes room for a list on its word, before any item has come. */
const longestList = 100_000;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Answers calls until the stream ends. Calls overlap: Cancel comes while Provision runs. */
export async function serve(stream: Duplex, service: Service): Promise<void> {
  for await (const [header, argument] of readMessages(stream)) {
    invoke(service, header.ServiceMethod, argument).then(
      (result) => writeMessage(stream, { ...header, Error: "" }, result),
      (error: unknown) => writeMessage(stream, { ...header, Error: messageOf(error) || "failed" }, {}),
    );
  }
}

async function invoke(service: Service, name: string, argument: unknown): Promise<unknown> {
  const method = Object.hasOwn(service, name) ? service[name] : undefined;
  if (method === undefined) throw new Error(`the plugin has no method ${name}`);
  return method(isFields(argument) ? argument : {});
}

/** Makes calls on one stream. */
export class Client {
  private readonly stream: Duplex;
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private nextSequence = 0;
  private failure: Error | undefined;

  constructor(stream: Duplex) {
    this.stream = stream;
    this.readReplies().then(
      () => this.fail(new Error("Packer closed the channel")),
      (error: unknown) => this.fail(new Error(messageOf(error))),
    );
  }

  call(method: string, argument: unknown): Promise<unknown> {
    if (this.failure !== undefined) return Promise.reject(this.failure);
    const sequence = this.nextSequence++;
    return new Promise((resolve, reject) => {
      this.waiting.set(sequence, { resolve, reject });
      writeMessage(this.stream, { ServiceMethod: method, Seq: sequence }, argument);
    });
  }

  close(): void {
    this.stream.end();
  }

  private async readReplies(): Promise<void> {
    for await (const [header, result] of readMessages(this.stream)) {
      const caller = this.waiting.get(header.Seq);
      this.waiting.delete(header.Seq);
      if (header.Error) caller?.reject(new Error(header.Error));
      else caller?.resolve(result);
    }
  }

  private fail(error: Error): void {
    this.failure = error;
    for (const caller of this.waiting.values()) caller.reject(error);
    this.waiting.clear();
  }
}

function writeMessage(stream: Duplex, header: Header, body: unknown): void {
  // One write, so that overlapping messages cannot interleave.
  stream.write(Buffer.concat([encode(header), encode(body ?? null)]));
}

async function* readMessages(stream: Duplex): AsyncGenerator<[Header, unknown]> {
  let header: Header | undefined;
  for await (const value of readValues(stream)) {
    if (header === undefined) {
      header = toHeader(value);
    } else {
      yield [header, value];
      header = undefined;
    }
  }
}

async function* readValues(stream: Duplex): AsyncGenerator<unknown> {
  try {
    yield* decodeMultiStream<undefined>(stream.iterator({ destroyOnReturn: false }), { maxArrayLength: longestList });
  } catch (error) {
    throw stream.errored ?? new Error(`${malformed}: ${messageOf(error)}`);
  }
}

function toHeader(value: unknown): Header {
  const { ServiceMethod, Seq, Error: error } = isFields(value) ? value : ({} as Fields);
  if (typeof ServiceMethod !== "string" || typeof Seq !== "number") throw new Error(malformed);
  return { ServiceMethod, Seq, Error: typeof error === "string" ? error : "" };
}
