import type { IncomingMessage, OutgoingHttpHeaders } from "node:http";
import type { RequestOptions } from "node:https";
import { buffer } from "node:stream/consumers";
import { openRequest } from "@cuekit/core/registry/http.js";
import { proxyFor } from "@cuekit/core/registry/proxy.js";
import type { Io } from "../../io.js";
import type { Tool } from "./environment.js";
import { type Content, inputs, textFor } from "./fields.js";

type Headers = Readonly<Record<string, string | string[]>>;

interface Inputs {
  readonly method: string;
  readonly url: string;
  readonly followRedirects: boolean;
  readonly tls: { readonly verify: boolean; readonly caCert?: Content };
  readonly request: { readonly body?: Content; readonly header: Headers; readonly trailer: Headers };
}

type Request = Inputs["request"] & { readonly method: string; readonly url: URL };

const MOST_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const CREDENTIALS = /^(authorization|www-authenticate|cookie2?|host)$/i;
/** They describe the connection and not the response. */
const FRAMING = /^(Transfer-Encoding|Trailer)$/;

export const request: Tool = async ({ value, signal }, { io }) => {
  const given = inputs<Inputs>(value, "method", "url", "followRedirects", "tls", "request");
  const { verify, caCert } = given.tls;
  const options = { signal, rejectUnauthorized: verify, ...(caCert !== undefined && { ca: Buffer.from(caCert) }) };
  try {
    const first = { ...given.request, method: given.method, url: new URL(given.url) };
    const incoming = await follow(first, given.followRedirects, options, io);
    const body = textFor(value.lookup(["response", "body"]), await buffer(incoming));
    const { statusCode, statusMessage, rawHeaders, rawTrailers } = incoming;
    const status = `${statusCode} ${statusMessage}`.trim();
    return { response: { body, header: headersOf(rawHeaders), status, statusCode, trailer: headersOf(rawTrailers) } };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    const address = given.url.replace(/^(\w+:\/\/[^/:@]*:)[^/]*@/, "$1***@");
    throw new Error(`${given.method} ${JSON.stringify(address)}: ${message || code}`);
  }
};

async function follow(first: Request, redirects: boolean, options: RequestOptions, io: Io): Promise<IncomingMessage> {
  let current = first;
  for (let count = 0; count < MOST_REDIRECTS; count++) {
    const incoming = await send(current, options, io);
    const { statusCode = 0, headers } = incoming;
    if (!redirects || !REDIRECTS.has(statusCode) || headers.location === undefined) return incoming;
    incoming.destroy();
    current = redirected(current, statusCode, new URL(headers.location, current.url));
  }
  throw new Error(`stopped after ${MOST_REDIRECTS} redirects`);
}

function redirected(previous: Request, status: number, url: URL): Request {
  const keepsBody = status >= 307;
  const isDropped = (name: string): boolean =>
    (url.origin !== previous.url.origin && CREDENTIALS.test(name)) || (!keepsBody && /^content-/i.test(name));
  const header = Object.fromEntries(Object.entries(previous.header).filter(([name]) => !isDropped(name)));
  if (keepsBody) return { ...previous, url, header };
  return { url, header, trailer: {}, method: previous.method === "HEAD" ? "HEAD" : "GET" };
}

function send(
  { method, url, body, header, trailer }: Request,
  options: RequestOptions,
  io: Io,
): Promise<IncomingMessage> {
  if (!/^https?:$/.test(url.protocol)) throw new Error(`unsupported protocol scheme "${url.protocol.slice(0, -1)}"`);
  const hasTrailer = Object.keys(trailer).length > 0;
  const headers: OutgoingHttpHeaders = { "user-agent": "cuekit", host: url.host, ...header };
  if (hasTrailer) Object.assign(headers, { "transfer-encoding": "chunked", trailer: Object.keys(trailer).join(", ") });
  else if (body !== undefined) headers["content-length"] = Buffer.byteLength(body);
  return new Promise((resolve, reject) => {
    const outgoing = openRequest(url, proxyFor(url, io.env), { ...options, method, headers });
    if (hasTrailer) outgoing.addTrailers(trailer);
    outgoing.on("response", resolve).on("error", reject).end(body);
  });
}

/** Under their usual spelling, `Content-Type`, each with all its values. */
function headersOf(raw: readonly string[]): Map<string, string[]> {
  const headers = new Map<string, string[]>();
  for (let index = 0; index < raw.length; index += 2) {
    const name = (raw[index] as string).toLowerCase().replace(/(?<=^|-)[a-z]/g, (letter) => letter.toUpperCase());
    if (!FRAMING.test(name)) headers.set(name, [...(headers.get(name) ?? []), raw[index + 1] as string]);
  }
  return new Map([...headers].sort(([a], [b]) => (a < b ? -1 : 1)));
}
