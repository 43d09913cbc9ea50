import { decodeUtf8 } from "../../data/text.js";
import { checkStringLength } from "./guards.js";

const DIGITS = "0123456789abcdef";

export function toHex(bytes: Uint8Array): string {
  checkStringLength(2 * bytes.length);
  const digits = new Uint8Array(2 * bytes.length);
  bytes.forEach((byte, index) => {
    digits[2 * index] = DIGITS.charCodeAt(byte >> 4);
    digits[2 * index + 1] = DIGITS.charCodeAt(byte & 15);
  });
  return decodeUtf8(digits);
}

/** The text must be pairs of digits. */
export function fromHex(text: string): Uint8Array {
  return Uint8Array.from({ length: text.length / 2 }, (_, index) =>
    Number.parseInt(text.slice(2 * index, 2 * index + 2), 16),
  );
}

export function fromBigEndian(bytes: Uint8Array): bigint {
  return BigInt(`0x0${toHex(bytes)}`);
}

/** The value must fit. */
export function toBigEndian(value: bigint, length: number): Uint8Array {
  return fromHex(value.toString(16).padStart(2 * length, "0"));
}
