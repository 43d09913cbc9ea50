/** IP addresses and prefixes, to and from text. */
import { fail } from "../support/guards.js";
import { fromBigEndian, toBigEndian } from "../support/hex.js";
import { goQuote } from "../support/quote.js";

export interface Address {
  readonly bits: 32 | 128;
  readonly value: bigint;
  /** What follows the `%` of an IPv6 address. */
  readonly zone: string;
}

export interface Prefix {
  readonly address: Address;
  readonly length: number;
}

const MAPPED = 0xffffn;

export function addressOfBytes(bytes: readonly number[]): Address {
  if (bytes.length !== 4 && bytes.length !== 16) fail(`invalid IP length ${bytes.length}`);
  return { bits: bytes.length === 4 ? 32 : 128, value: fromBigEndian(Uint8Array.from(bytes)), zone: "" };
}

export function bytesOf({ bits, value }: Address): number[] {
  return [...toBigEndian(value, bits / 8)];
}

/** The IPv4 address within one of the form `::ffff:a.b.c.d`. Any other stays as it is. */
export function unmapped(address: Address): Address {
  return address.value >> 32n === MAPPED ? { bits: 32, value: BigInt.asUintN(32, address.value), zone: "" } : address;
}

export function mapped(address: Address): Address {
  return address.bits === 32 ? { bits: 128, value: (MAPPED << 32n) | address.value, zone: "" } : address;
}

function readDotted(text: string): number[] | undefined {
  if (!/^(?:(?:0|[1-9]\d{0,2})\.){3}(?:0|[1-9]\d{0,2})$/.test(text)) return undefined;
  const bytes = text.split(".").map(Number);
  return bytes.every((byte) => byte <= 255) ? bytes : undefined;
}

/** The bytes of groups with colons between them. Only the end of an address may be dotted. */
function readGroups(text: string, isEnd: boolean): number[] | undefined {
  const groups =
    text === ""
      ? []
      : text.split(":", 9).map((group, index, { length }) => {
          if (!/^[\da-f]{1,4}$/i.test(group)) return isEnd && index === length - 1 ? readDotted(group) : undefined;
          const value = Number.parseInt(group, 16);
          return [value >> 8, value & 0xff];
        });
  return groups.includes(undefined) ? undefined : (groups as number[][]).flat();
}

function readColoned(text: string): number[] | undefined {
  const halves = text.split("::", 3).map((half, index, { length }) => readGroups(half, index === length - 1));
  const [head, tail] = halves;
  if (halves.length === 1) return head?.length === 16 ? head : undefined;
  if (halves.length > 2 || head === undefined || tail === undefined) return undefined;
  const gap = 16 - head.length - tail.length;
  return gap > 0 ? [...head, ...new Array<number>(gap).fill(0), ...tail] : undefined;
}

export function readAddress(text: string): Address | undefined {
  const [, body = "", zone] = /^([^%]*)(?:%(.*))?$/s.exec(text) ?? [];
  const bytes = body.includes(":") ? readColoned(body) : readDotted(text);
  return bytes === undefined || zone === "" ? undefined : { ...addressOfBytes(bytes), zone: zone ?? "" };
}

export function parseAddress(text: string): Address {
  return readAddress(text) ?? fail(`invalid IP address ${goQuote(text)}`);
}

export function readPrefix(text: string): Prefix | undefined {
  const [, start = "", length] = /^([^%]*)\/(0|[1-9]\d*)$/.exec(text) ?? [];
  const address = readAddress(start);
  return address !== undefined && Number(length) <= address.bits ? { address, length: Number(length) } : undefined;
}

export function parsePrefix(text: string): Prefix {
  return readPrefix(text) ?? fail(`invalid IP CIDR ${goQuote(text)}`);
}

export function formatAddress(address: Address): string {
  const { bits, value, zone } = address;
  if (bits === 32) return bytesOf(address).join(".");
  const suffix = zone && `%${zone}`;
  if (value >> 32n === MAPPED) return `::ffff:${formatAddress(unmapped(address))}${suffix}`;
  const groups = Array.from({ length: 8 }, (_, index) => BigInt.asUintN(16, value >> BigInt(112 - 16 * index)));
  const text = groups.map((group) => group.toString(16)).join(":");
  // The first of the longest runs of zeros is left out.
  for (let count = 8; count >= 2; count--) {
    const shortened = text.replace(new RegExp(`(?:^|:)0(?::0){${count - 1}}(?::|$)`), "::");
    if (shortened !== text) return shortened + suffix;
  }
  return text + suffix;
}

export function contains({ address: start, length }: Prefix, { bits, value }: Address): boolean {
  return bits === start.bits && (value ^ start.value) >> BigInt(bits - length) === 0n;
}
