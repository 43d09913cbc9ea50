// As much of Go's gob encoding as Packer needs. A Type both describes a Go type and writes its values.

export interface Type<T> {
  /** The id of a built-in type, or the description of one that the stream must define. */
  readonly identity: number | Definition;
  write(value: T, stream: Encoder): Uint8Array;
}

interface Definition {
  readonly kind: (typeof Kind)[keyof typeof Kind];
  readonly name: string;
  /** The fields of the definition that follow its name and id. */
  details(stream: Encoder): Uint8Array[];
}

/** A value in a Go interface, with the name under which the reader has registered its type. */
export interface Boxed {
  readonly name: string;
  write(stream: Encoder): { readonly id: number; readonly body: Uint8Array };
}

/** Field numbers in gob's own description of a type. */
const Kind = { slice: 1, struct: 2, map: 3, opaque: 4 } as const;
const firstFreeId = 65;
const zero = Uint8Array.of(0);

export const bool: Type<boolean> = { identity: 1, write: (value) => writeUint(Number(value)) };
export const int: Type<number> = { identity: 2, write: writeInt };
export const uint: Type<number> = { identity: 3, write: writeUint };
export const string: Type<string> = { identity: 6, write: writeString };

export const boxed: Type<Boxed> = {
  identity: 8,
  write(value, stream) {
    const { id, body } = value.write(stream);
    return Buffer.concat([writeString(value.name), writeInt(id), writeBytes(body)]);
  },
};

export function box<T>(name: string, type: Type<T>, value: T): Boxed {
  return { name, write: (stream) => ({ id: stream.idOf(type), body: stream.body(type, value) }) };
}

/** A type that encodes itself, as bytes that gob does not look into. */
export function opaque(name: string): Type<Uint8Array> {
  return { identity: { kind: Kind.opaque, name, details: () => [] }, write: writeBytes };
}

export function map<T>(name: string, element: Type<T>): Type<Readonly<Record<string, T>>> {
  const details = (stream: Encoder): Uint8Array[] => [writeInt(stream.idOf(string)), writeInt(stream.idOf(element))];
  return {
    identity: { kind: Kind.map, name, details },
    write: (value, stream) =>
      writeList(
        Object.entries(value).map(([key, item]) => Buffer.concat([writeString(key), element.write(item, stream)])),
      ),
  };
}

export function struct<T>(name: string, fields: { readonly [K in keyof T]: Type<T[K]> }): Type<T> {
  const keys = Object.keys(fields) as (keyof T & string)[];
  const details = (stream: Encoder): Uint8Array[] => [
    writeList(keys.map((key) => writeFields([writeString(key), writeInt(stream.idOf(fields[key]))]))),
  ];
  return {
    identity: { kind: Kind.struct, name, details },
    write: (value, stream) => writeFields(keys.map((key) => fields[key].write(value[key], stream))),
  };
}

/** A whole stream: the definitions that the value needs, and then the value. */
export function encode<T>(type: Type<T>, value: T): Uint8Array {
  const stream = new Encoder();
  const last = writeMessage(stream.idOf(type), stream.body(type, value));
  return Buffer.concat([...stream.definitions, last]);
}

class Encoder {
  readonly definitions: Uint8Array[] = [];
  private readonly ids = new Map<Definition, number>();

  idOf<T>({ identity }: Type<T>): number {
    return typeof identity === "number" ? identity : (this.ids.get(identity) ?? this.define(identity));
  }

  /** Gob sends only structs whole, so it treats any other value as the first field of one. */
  body<T>(type: Type<T>, value: T): Uint8Array {
    const bytes = type.write(value, this);
    const isStruct = typeof type.identity !== "number" && type.identity.kind === Kind.struct;
    return isStruct ? bytes : Buffer.concat([zero, bytes]);
  }

  private define(definition: Definition): number {
    const id = firstFreeId + this.ids.size;
    this.ids.set(definition, id);
    const common = writeFields([writeString(definition.name), writeInt(id)]);
    const description = writeFields([common, ...definition.details(this)]);
    this.definitions.push(writeMessage(-id, Buffer.concat([writeUint(definition.kind + 1), description, zero])));
    return id;
  }
}

function writeUint(value: number): Uint8Array {
  if (value < 0x80) return Uint8Array.of(value);
  const bytes: number[] = [];
  for (let rest = value; rest > 0; rest = Math.floor(rest / 256)) bytes.unshift(rest % 256);
  return Uint8Array.of(256 - bytes.length, ...bytes);
}

function writeInt(value: number): Uint8Array {
  return writeUint(value < 0 ? -2 * value - 1 : 2 * value);
}

function writeBytes(bytes: Uint8Array): Uint8Array {
  return Buffer.concat([writeUint(bytes.length), bytes]);
}

function writeString(text: string): Uint8Array {
  return writeBytes(Buffer.from(text));
}

function writeList(items: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat([writeUint(items.length), ...items]);
}

/** Each field follows its distance from the one before, which is 1 since none is left out. */
function writeFields(fields: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat([...fields.flatMap((field) => [writeUint(1), field]), zero]);
}

function writeMessage(id: number, body: Uint8Array): Uint8Array {
  return writeBytes(Buffer.concat([writeInt(id), body]));
}

/** Reads a stream whose value is a struct of one integer, which is how Packer reports an exit status. */
export function decodeSingleInt(bytes: Uint8Array): number {
  let offset = 0;
  const refuse = (): never => {
    throw new Error("Packer sent no exit status for the command");
  };
  const readByte = (): number => bytes[offset++] ?? refuse();
  const readUint = (): number => {
    const first = readByte();
    if (first < 0x80) return first;
    let value = 0;
    for (let count = 256 - first; count > 0; count--) value = value * 256 + readByte();
    return Number.isSafeInteger(value) ? value : refuse();
  };
  const readInt = (): number => {
    const value = readUint();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  };
  for (;;) {
    const length = readUint();
    const end = offset + length;
    // Negative ids mark definitions. In the value, a field that is zero is left out.
    if (readInt() > 0) return readUint() === 0 ? 0 : readInt();
    offset = end;
  }
}
