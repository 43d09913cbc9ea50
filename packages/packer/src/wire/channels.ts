import type { Duplex } from "node:stream";
import { Session } from "./yamux.js";

/** A channel that the peer is about to dial. */
export interface Offer {
  /** The number to tell the peer. */
  readonly number: number;
  readonly stream: Promise<Duplex>;
}

/**
 * Streams that calls refer to by number. The side that accepts a channel picks its number;
 * the side that dials writes that number first, and the other echoes it.
 */
export class Channels {
  /** The channel that the client dials unasked, for its calls to the server. */
  readonly main: Promise<Duplex>;
  readonly closed: Promise<Error | undefined>;
  private readonly session: Session;
  private readonly offers = new Map<number, (stream: Duplex) => void>();
  private nextNumber = 0;

  constructor(connection: Duplex, role: "client" | "server") {
    this.session = new Session(connection, role, (stream) => void this.accept(stream));
    this.closed = this.session.closed;
    this.main = this.offer().stream;
  }

  offer(): Offer {
    const number = this.nextNumber++;
    return { number, stream: new Promise((resolve) => this.offers.set(number, resolve)) };
  }

  async dial(number: number): Promise<Duplex> {
    const stream = this.session.open();
    writeNumber(stream, number);
    if ((await readNumber(stream)) !== number) throw new Error(`Packer did not accept channel ${number}`);
    return stream;
  }

  private async accept(stream: Duplex): Promise<void> {
    const number = await readNumber(stream);
    const deliver = number === undefined ? undefined : this.offers.get(number);
    if (number === undefined || deliver === undefined) {
      stream.destroy();
      return;
    }
    this.offers.delete(number);
    writeNumber(stream, number);
    deliver(stream);
  }
}

function writeNumber(stream: Duplex, number: number): void {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(number);
  stream.write(bytes);
}

/** Takes a channel's number off the front of a stream; undefined if the stream ends first. */
function readNumber(stream: Duplex): Promise<number | undefined> {
  return new Promise((resolve) => {
    const finish = (bytes?: Buffer): void => {
      stream.off("readable", attempt).off("end", finish).off("close", finish);
      resolve(bytes?.length === 4 ? bytes.readUInt32LE() : undefined);
    };
    const attempt = (): void => {
      const bytes: Buffer | null = stream.read(4);
      if (bytes !== null) finish(bytes);
    };
    stream.on("readable", attempt).on("end", finish).on("close", finish);
  });
}
