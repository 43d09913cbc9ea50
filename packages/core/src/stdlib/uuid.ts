import { DataStruct } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { byteLength } from "../data/text.js";
import { type Builtin, fn, type LibraryPackage, param, parameter } from "../eval/library.js";
import { toInt } from "../number/index.js";
import type { Load } from "./dependencies.js";
import { checkDigits, fail } from "./support/guards.js";
import { fromBigEndian, fromHex, toBigEndian, toHex } from "./support/hex.js";
import { bigInteger, stringValidator } from "./support/parameters.js";

const SIZE = 16;
const VERSION_BYTE = 6;
const VARIANT_BYTE = 8;
const URN_PREFIX = "urn:uuid:";

const variants = { Invalid: 0, RFC4122: 1, Reserved: 2, Microsoft: 3, Future: 4 };
const namespaces = {
  DNS: "6ba7b810-9dad-11d1-80b4-00c04fd430c8",
  URL: "6ba7b811-9dad-11d1-80b4-00c04fd430c8",
  OID: "6ba7b812-9dad-11d1-80b4-00c04fd430c8",
  X500: "6ba7b814-9dad-11d1-80b4-00c04fd430c8",
  Nil: "00000000-0000-0000-0000-000000000000",
};

/** `cue` takes any character for a brace. */
function withoutWrapping(text: string): string {
  const length = byteLength(text);
  if (length === 32 || length === 36) return text;
  if (length === 38) return text.slice(1, -1);
  if (length !== 45) fail(`invalid UUID length: ${length}`);
  return text.toLowerCase().startsWith(URN_PREFIX) ? text.slice(URN_PREFIX.length) : fail("invalid urn prefix");
}

function parse(text: string): Uint8Array {
  const body = withoutWrapping(text);
  const form = byteLength(text) === 32 ? /^[\da-f]{32}$/i : /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
  return form.test(body) ? fromHex(body.replaceAll("-", "")) : fail("invalid UUID format");
}

function format(id: Uint8Array): string {
  return toHex(id).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

function variantOf(id: Uint8Array): number {
  const bits = (id[VARIANT_BYTE] as number) >> 5;
  if (bits < 0b100) return variants.Reserved;
  return bits < 0b110 ? variants.RFC4122 : bits === 0b110 ? variants.Microsoft : variants.Future;
}

function fromInt(value: bigint): string {
  const magnitude = value < 0n ? -value : value;
  return magnitude < 2n ** 128n ? format(toBigEndian(magnitude, SIZE)) : fail(`invalid UUID (more than ${SIZE} bytes)`);
}

export default function uuid(load: Load): LibraryPackage {
  const id = parameter(Kind.String, (text) => parse(text as string));
  const hashed = (algorithm: "md5" | "sha1", version: number): Builtin =>
    fn([id, param.bytes], Kind.String, (space, data) => {
      const hash = load("@noble/hashes/legacy.js")[algorithm].create().update(space).update(data).digest();
      hash[VERSION_BYTE] = ((hash[VERSION_BYTE] as number) & 0x0f) | (version << 4);
      hash[VARIANT_BYTE] = ((hash[VARIANT_BYTE] as number) & 0x3f) | 0x80;
      return format(hash.subarray(0, SIZE));
    });
  return {
    members: {
      ns: new DataStruct(Object.keys(namespaces), Object.values(namespaces)),
      variants: new DataStruct(Object.keys(variants), Object.values(variants)),
      FromInt: fn([bigInteger], Kind.String, fromInt),
      MD5: hashed("md5", 3),
      Parse: fn([id], Kind.String, format),
      SHA1: hashed("sha1", 5),
      // `cue` reads the bytes of the text, not those of the UUID.
      ToInt: fn([parameter(Kind.String, param.bytes.convert)], Kind.Int, (bytes) => {
        checkDigits(bytes.length * Math.log10(256));
        return toInt(fromBigEndian(bytes));
      }),
      URN: fn([id], Kind.String, (bytes) => URN_PREFIX + format(bytes)),
      Valid: stringValidator(parse),
      Variant: fn([id], Kind.Int, variantOf),
      Version: fn([id], Kind.Int, (bytes) => (bytes[VERSION_BYTE] as number) >> 4),
    },
  };
}
