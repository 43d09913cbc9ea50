import { Duplex } from "node:stream";

const headerSize = 12;
/** The bytes that either side may send on a new stream before the other has read any. */
const initialWindow = 256 * 1024;

const FrameType = { data: 0, window: 1, ping: 2, goAway: 3 } as const;
const Flag = { none: 0, open: 1, accept: 2, end: 4, reset: 8 } as const;

interface Header {
  readonly type: number;
  readonly flags: number;
  readonly streamId: number;
  /** The size of the payload, the growth of a window, or a ping's number, by type. */
  readonly length: number;
}

type SendFrame = (header: Header, payload?: Uint8Array) => void;

/** Many streams over one connection, in the yamux framing that Packer speaks. */
export class Session {
  /** Settles once the connection has ended, with the fault that ended it, if any. */
  readonly closed: Promise<Error | undefined>;
  private readonly connection: Duplex;
  private readonly onStream: (stream: Duplex) => void;
  private readonly streams = new Map<number, Stream>();
  private unread: Buffer = Buffer.alloc(0);
  private nextId: number;

  constructor(connection: Duplex, role: "client" | "server", onStream: (stream: Duplex) => void) {
    this.connection = connection;
    this.onStream = onStream;
    this.nextId = role === "client" ? 1 : 2;
    let fault: Error | undefined;
    connection.on("data", (chunk: Buffer) => this.receive(chunk));
    connection.on("end", () => connection.destroy());
    connection.on("error", (error) => {
      fault = error;
    });
    this.closed = new Promise((resolve) => {
      connection.on("close", () => {
        for (const stream of this.streams.values()) stream.destroy(connectionLost());
        resolve(fault);
      });
    });
  }

  open(): Duplex {
    const stream = this.addStream(this.nextId, Flag.open);
    this.nextId += 2;
    return this.connection.destroyed ? stream.destroy(connectionLost()) : stream;
  }

  private addStream(streamId: number, flags: number): Stream {
    const stream = new Stream(streamId, (header, payload) => this.send(header, payload));
    this.streams.set(streamId, stream);
    stream.on("close", () => this.streams.delete(streamId));
    // Whoever reads or writes the stream learns of its failure; an idle one must not end the process.
    stream.on("error", () => {});
    this.send({ type: FrameType.window, flags, streamId, length: 0 });
    return stream;
  }

  private send({ type, flags, streamId, length }: Header, payload?: Uint8Array): void {
    if (!this.connection.writable) return;
    const frame = Buffer.alloc(headerSize + (payload?.length ?? 0));
    frame.writeUInt8(type, 1);
    frame.writeUInt16BE(flags, 2);
    frame.writeUInt32BE(streamId, 4);
    frame.writeUInt32BE(length, 8);
    if (payload !== undefined) frame.set(payload, headerSize);
    this.connection.write(frame);
  }

  private receive(chunk: Buffer): void {
    this.unread = Buffer.concat([this.unread, chunk]);
    while (this.unread.length >= headerSize && !this.connection.destroyed) {
      const header = readHeader(this.unread);
      if (header === undefined) {
        this.connection.destroy(new Error("Packer sent a malformed frame"));
        return;
      }
      const end = headerSize + (header.type === FrameType.data ? header.length : 0);
      if (this.unread.length < end) return;
      const payload = this.unread.subarray(headerSize, end);
      this.unread = this.unread.subarray(end);
      this.dispatch(header, payload);
    }
  }

  private dispatch(header: Header, payload: Buffer): void {
    const opens = (header.flags & Flag.open) !== 0;
    if (header.type === FrameType.goAway) {
      this.connection.destroy();
    } else if (header.type === FrameType.ping) {
      if (opens) this.send({ ...header, flags: Flag.accept });
    } else {
      if (opens && !this.streams.has(header.streamId)) this.onStream(this.addStream(header.streamId, Flag.accept));
      this.streams.get(header.streamId)?.receive(header, payload);
    }
  }
}

function readHeader(bytes: Buffer): Header | undefined {
  const type = bytes.readUInt8(1);
  const length = bytes.readUInt32BE(8);
  if (bytes.readUInt8(0) !== 0 || type > FrameType.goAway) return undefined;
  if (type === FrameType.data && length > initialWindow) return undefined;
  return { type, flags: bytes.readUInt16BE(2), streamId: bytes.readUInt32BE(4), length };
}

function connectionLost(): Error {
  return new Error("the connection to Packer was lost");
}

class Stream extends Duplex {
  private readonly id: number;
  private readonly send: SendFrame;
  /** Bytes that the peer still lets us send. */
  private window = initialWindow;
  /** Bytes received that we have not yet handed back to the peer's window. */
  private owed = 0;
  private writing: { rest: Uint8Array; readonly done: () => void } | undefined;

  constructor(id: number, send: SendFrame) {
    super();
    this.id = id;
    this.send = send;
  }

  receive({ type, flags, length }: Header, payload: Buffer): void {
    if (type === FrameType.window) {
      this.window += length;
      this.flush();
    } else if (length > 0) {
      this.owed += length;
      if (this.push(payload)) this.repay();
    }
    if (flags & Flag.end) this.push(null);
    if (flags & Flag.reset) this.destroy(new Error("Packer reset the stream"));
  }

  override _read(): void {
    this.repay();
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    this.writing = { rest: chunk, done };
    this.flush();
  }

  override _final(done: () => void): void {
    this.control(Flag.end, 0);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (!this.writableFinished) this.control(Flag.reset, 0);
    done(error);
  }

  private control(flags: number, growth: number): void {
    this.send({ type: FrameType.window, flags, streamId: this.id, length: growth });
  }

  private repay(): void {
    const { owed } = this;
    this.owed = 0;
    if (owed > 0) this.control(Flag.none, owed);
  }

  private flush(): void {
    const { writing } = this;
    if (writing === undefined) return;
    const part = writing.rest.subarray(0, this.window);
    writing.rest = writing.rest.subarray(part.length);
    this.window -= part.length;
    if (writing.rest.length === 0) this.writing = undefined;
    if (part.length > 0) {
      this.send({ type: FrameType.data, flags: Flag.none, streamId: this.id, length: part.length }, part);
    }
    if (writing.rest.length === 0) writing.done();
  }
}
