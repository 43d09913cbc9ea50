/** What the relay tells a sender. OTLP senders retry after 429, 502, 503 and 504, and after no other status. */
import type { OutgoingHttpHeaders } from "node:http";

export interface Answer {
  readonly status: number;
  /** JSON. */
  readonly body: string | Uint8Array;
  readonly headers?: OutgoingHttpHeaders;
}

/** A batch that was not delivered. */
export class Refusal extends Error implements Answer {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;

  constructor(status: number, message: string, headers: OutgoingHttpHeaders = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }

  /** A `google.rpc.Status`, whose code OTLP does not use. */
  get body(): string {
    return JSON.stringify({ message: this.message });
  }
}
