import type { CHash } from "@noble/hashes/utils.js";
import { Kind } from "../../data/kind.js";
import { fn, type LibraryPackage, param } from "../../eval/library.js";
import type { Load } from "../dependencies.js";
import { fail } from "../support/guards.js";

export default function hmac(load: Load): LibraryPackage {
  const hashes = new Map<string, () => CHash>([
    ["MD5", () => load("@noble/hashes/legacy.js").md5],
    ["SHA1", () => load("@noble/hashes/legacy.js").sha1],
    ["SHA224", () => load("@noble/hashes/sha2.js").sha224],
    ["SHA256", () => load("@noble/hashes/sha2.js").sha256],
    ["SHA384", () => load("@noble/hashes/sha2.js").sha384],
    ["SHA512", () => load("@noble/hashes/sha2.js").sha512],
    ["SHA512_224", () => load("@noble/hashes/sha2.js").sha512_224],
    ["SHA512_256", () => load("@noble/hashes/sha2.js").sha512_256],
  ]);
  return {
    members: {
      ...Object.fromEntries(Array.from(hashes.keys(), (name) => [name, name])),
      Sign: fn([param.string, param.bytes, param.bytes], Kind.Bytes | Kind.String, (name, key, data) => {
        const hash = hashes.get(name)?.() ?? fail("unsupported hash function");
        return load("@noble/hashes/hmac.js").hmac(hash, key, data);
      }),
    },
  };
}
