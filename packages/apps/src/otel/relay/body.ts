import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { Refusal } from "./answer.js";

export function isJson({ headers }: IncomingMessage): boolean {
  return /^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "");
}

export function isGzipped({ headers }: IncomingMessage): boolean {
  const encoding = headers["content-encoding"]?.toLowerCase() || "identity";
  if (encoding === "gzip" || encoding === "identity") return encoding === "gzip";
  throw new Refusal(415, `the content encoding ${JSON.stringify(encoding)} is not supported; use gzip or none`);
}

/** The body of a request or response. It may have `limit` bytes, both as sent and after decompression. */
export async function readBody(message: IncomingMessage, limit: number, milliseconds: number): Promise<Buffer> {
  const needsGunzip = isGzipped(message);
  const sent = await collect(message, limit, milliseconds);
  try {
    return needsGunzip ? await promisify(gunzip)(sent, { maxOutputLength: limit }) : sent;
  } catch (error) {
    const { code, message: reason } = error as NodeJS.ErrnoException;
    throw code === "ERR_BUFFER_TOO_LARGE" ? tooLarge(limit) : new Refusal(400, `the body is not valid gzip: ${reason}`);
  }
}

/** After a refusal the rest is read and dropped. A sender that is cut off would never see its answer. */
function collect(message: IncomingMessage, limit: number, milliseconds: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const keep = (chunk: Buffer): void => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > limit) refuse(tooLarge(limit));
    };
    const refuse = (refusal: Refusal): void => {
      clearTimeout(timer);
      message.off("data", keep);
      chunks.length = 0;
      reject(refusal);
    };
    const late = (): void => refuse(new Refusal(503, "the body did not arrive in time", { connection: "close" }));
    const timer = setTimeout(late, milliseconds);
    message.on("data", keep);
    message.on("error", () => refuse(new Refusal(400, "the connection ended before the body did")));
    message.on("end", () => {
      clearTimeout(timer);
      resolve(Buffer.concat(chunks));
    });
  });
}

function tooLarge(limit: number): Refusal {
  return new Refusal(413, `the body is larger than the limit of ${limit} bytes`);
}
