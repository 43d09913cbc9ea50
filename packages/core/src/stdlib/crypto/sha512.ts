import type { LibraryPackage } from "../../eval/library.js";
import type { Dependencies, Load } from "../dependencies.js";
import { digest } from "./digest.js";

export default function sha512(load: Load): LibraryPackage {
  const hashes = (): Dependencies["@noble/hashes/sha2.js"] => load("@noble/hashes/sha2.js");
  return {
    members: {
      BlockSize: 128,
      Size: 64,
      Size224: 28,
      Size256: 32,
      Size384: 48,
      Sum384: digest((data) => hashes().sha384(data)),
      Sum512: digest((data) => hashes().sha512(data)),
      Sum512_224: digest((data) => hashes().sha512_224(data)),
      Sum512_256: digest((data) => hashes().sha512_256(data)),
    },
  };
}
