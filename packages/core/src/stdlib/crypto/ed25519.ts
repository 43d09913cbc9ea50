import { Kind } from "../../data/kind.js";
import { fn, type LibraryPackage, param } from "../../eval/library.js";
import type { Load } from "../dependencies.js";
import { fail } from "../support/guards.js";
import { fromBigEndian } from "../support/hex.js";

const KEY_SIZE = 32;

function littleEndian(bytes: Uint8Array): bigint {
  return fromBigEndian(bytes.toReversed());
}

/** Go checks the equation without the cofactor, and takes keys of small order. The library's `verify` does neither. */
function isValid(load: Load, key: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
  if (key.length !== KEY_SIZE) fail(`ed25519: publicKey must be ${KEY_SIZE} bytes`);
  const { Point } = load("@noble/ed25519");
  const { n: order } = Point.CURVE();
  const [commitment, response] = [signature.subarray(0, KEY_SIZE), littleEndian(signature.subarray(KEY_SIZE))];
  if (signature.length !== 2 * KEY_SIZE || response >= order) return false;
  let point: InstanceType<typeof Point>;
  try {
    point = Point.fromBytes(key, true);
  } catch {
    return false;
  }
  const hash = load("@noble/hashes/sha2.js").sha512.create().update(commitment).update(key).update(message).digest();
  const expected = Point.BASE.multiplyUnsafe(response).subtract(point.multiplyUnsafe(littleEndian(hash) % order));
  return littleEndian(expected.toBytes()) === littleEndian(commitment);
}

export default function ed25519(load: Load): LibraryPackage {
  return {
    members: {
      PublicKeySize: KEY_SIZE,
      Valid: fn([param.bytes, param.bytes, param.bytes], Kind.Bool, (key, message, signature) =>
        isValid(load, key, message, signature),
      ),
    },
  };
}
