import type { Duplex } from "node:stream";
import { buffer } from "node:stream/consumers";
import { finished } from "node:stream/promises";
import type { Channels } from "./channels.js";
import { decodeSingleInt } from "./gob.js";
import type { Client } from "./rpc.js";

/** What a provisioner can do on the machine being built, whatever the builder. */
export interface Communicator {
  start(command: string): Promise<RemoteCommand>;
  /** Writes a file that only its owner can read. Its folder must exist. */
  upload(path: string, content: Uint8Array, signal: AbortSignal): Promise<void>;
}

export interface RemoteCommand {
  /** The first match in the command's output, as soon as there is one; undefined if the output ends first. */
  prints(pattern: RegExp): Promise<string | undefined>;
  /** Sends all of the command's input. Only the first call counts. */
  endInput(text: string): void;
  readonly result: Promise<CommandResult>;
}

export interface CommandResult {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** The exit status that Packer makes up when the machine goes away. */
const disconnected = 2300218;

/** The communicator that Packer lends for the length of one Provision call. */
export class PackerCommunicator implements Communicator {
  private readonly client: Client;
  private readonly channels: Channels;

  constructor(client: Client, channels: Channels) {
    this.client = client;
    this.channels = channels;
  }

  async start(command: string): Promise<RemoteCommand> {
    const input = this.channels.offer();
    const output = this.channels.offer();
    const errors = this.channels.offer();
    const response = this.channels.offer();
    await this.client.call("Communicator.Start", {
      Command: command,
      StdinStreamId: input.number,
      StdoutStreamId: output.number,
      StderrStreamId: errors.number,
      ResponseStreamId: response.number,
    });
    const streams = await Promise.all([input.stream, output.stream, errors.stream, response.stream]);
    return new StartedCommand(...streams);
  }

  async upload(path: string, content: Uint8Array, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const reader = this.channels.offer();
    const reply = this.client.call("Communicator.Upload", {
      Path: path,
      ReaderStreamId: reader.number,
      FileInfo: { N: path.slice(path.lastIndexOf("/") + 1), S: content.length, M: 0o600 },
    });
    const stop = (): void => void reader.stream.then((stream) => stream.destroy());
    void reader.stream.then((stream) => stream.end(content).resume());
    signal.addEventListener("abort", stop);
    try {
      await reply;
    } finally {
      signal.removeEventListener("abort", stop);
    }
  }
}

class StartedCommand implements RemoteCommand {
  readonly result: Promise<CommandResult>;
  private readonly input: Duplex;
  private readonly output: Duplex;
  private stdout = "";

  constructor(input: Duplex, output: Duplex, errors: Duplex, response: Duplex) {
    this.input = input.resume();
    this.output = output.setEncoding("utf8").on("data", (text: string) => {
      this.stdout += text;
    });
    const results = [buffer(response.end()), buffer(errors.end()), finished(output.end())] as const;
    this.result = Promise.all(results).then(([status, stderr]) => this.toResult(decodeSingleInt(status), stderr));
  }

  prints(pattern: RegExp): Promise<string | undefined> {
    return new Promise((resolve) => {
      const check = (): void => {
        const match = pattern.exec(this.stdout)?.[0];
        if (match !== undefined || !this.output.readable) resolve(match);
      };
      this.output.on("data", check).on("end", check).on("close", check);
      check();
    });
  }

  endInput(text: string): void {
    if (!this.input.writableEnded) this.input.end(text);
  }

  private toResult(status: number, stderr: Buffer): CommandResult {
    if (status === disconnected) throw new Error("the connection to the machine was lost");
    return { status, stdout: this.stdout, stderr: stderr.toString() };
  }
}
