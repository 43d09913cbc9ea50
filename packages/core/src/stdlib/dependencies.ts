/** The npm modules that library packages use. A package is handed them, so that its host decides when they load. */
export interface Dependencies {
  "@noble/ed25519": typeof import("@noble/ed25519");
  "@noble/hashes/hmac.js": typeof import("@noble/hashes/hmac.js");
  "@noble/hashes/legacy.js": typeof import("@noble/hashes/legacy.js");
  "@noble/hashes/sha2.js": typeof import("@noble/hashes/sha2.js");
  "decimal.js": typeof import("decimal.js");
  "entities/decode": typeof import("entities/decode");
}

export type Load = <Name extends keyof Dependencies>(name: Name) => Dependencies[Name];

/**
 * Every library package, with the npm modules that it may load. The module of a package is named by its import path,
 * as in `stdlib/crypto/md5.ts`, and its default export makes the package from a `Load`.
 */
export const packageDependencies = {
  "crypto/ed25519": ["@noble/ed25519", "@noble/hashes/sha2.js"],
  "crypto/hmac": ["@noble/hashes/hmac.js", "@noble/hashes/legacy.js", "@noble/hashes/sha2.js"],
  "crypto/md5": ["@noble/hashes/legacy.js"],
  "crypto/sha1": ["@noble/hashes/legacy.js"],
  "crypto/sha256": ["@noble/hashes/sha2.js"],
  "crypto/sha512": ["@noble/hashes/sha2.js"],
  "encoding/base64": [],
  "encoding/csv": [],
  "encoding/hex": [],
  "encoding/json": [],
  "encoding/toml": [],
  "encoding/yaml": [],
  html: ["entities/decode"],
  list: [],
  math: ["decimal.js"],
  "math/bits": [],
  net: [],
  path: [],
  regexp: [],
  strconv: [],
  strings: [],
  struct: [],
  "text/tabwriter": [],
  "text/template": [],
  time: [],
  "tool/cli": [],
  "tool/exec": [],
  "tool/file": [],
  "tool/http": [],
  "tool/os": [],
  uuid: ["@noble/hashes/legacy.js"],
} as const satisfies Record<string, readonly (keyof Dependencies)[]>;
