import { read } from "node:fs";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { isatty } from "node:tty";
import { promisify } from "node:util";
import { decodeUtf8 } from "@cuekit/core/data/text.js";
import { write } from "../../io.js";
import { descriptorOf, type Tool } from "./environment.js";
import { inputs } from "./fields.js";

const LINE_FEED = 10;
const RETRY_MILLISECONDS = 20;

export const print: Tool = async ({ value }, { io }) => {
  await write(io.stdout, `${inputs<{ text: string }>(value, "text").text}\n`);
  return undefined;
};

export const ask: Tool = async ({ value, signal }, environment) => {
  const { prompt } = inputs<{ prompt: string }>(value, "prompt");
  const { stdin, stdout } = environment.io;
  const line = await environment.inTurn(async () => {
    signal.throwIfAborted();
    if (prompt !== "") await write(stdout, `${prompt} `);
    const descriptor = descriptorOf(stdin);
    return descriptor === undefined || isatty(descriptor)
      ? lineOfStream(stdin, signal)
      : lineOfFile(descriptor, signal);
  });
  const answer = decodeUtf8(line).replace(/\r$/, "");
  return { response: value.lookup(["response"]).kinds.includes("string") ? answer : answer.toLowerCase() === "yes" };
};

/** Reads byte by byte, because what follows the line belongs to the programs that will share the descriptor. */
async function lineOfFile(descriptor: number, signal: AbortSignal): Promise<Uint8Array> {
  const line: number[] = [];
  const byte = new Uint8Array(1);
  for (;;) {
    signal.throwIfAborted();
    try {
      const { bytesRead } = await promisify(read)(descriptor, byte, 0, 1, null);
      if (bytesRead === 0 || byte[0] === LINE_FEED) return Uint8Array.from(line);
      line.push(byte[0] as number);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      await sleep(RETRY_MILLISECONDS);
    }
  }
}

async function lineOfStream(stream: Readable, signal: AbortSignal): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  await new Promise<void>((resolve, reject) => {
    const finish = (error?: unknown): void => {
      stream.pause().off("data", take).off("end", finish).off("error", finish);
      signal.removeEventListener("abort", cancel);
      if (error === undefined) resolve();
      else reject(error);
    };
    const cancel = (): void => finish(signal.reason);
    const take = (data: Buffer | string): void => {
      const chunk = Buffer.from(data);
      const end = chunk.indexOf(LINE_FEED);
      chunks.push(end < 0 ? chunk : chunk.subarray(0, end));
      if (end < 0) return;
      finish();
      if (end + 1 < chunk.length) stream.unshift(chunk.subarray(end + 1));
    };
    if (!stream.readable || signal.aborted) return resolve();
    signal.addEventListener("abort", cancel);
    stream.on("data", take).on("end", finish).on("error", finish).resume();
  });
  return Buffer.concat(chunks);
}
