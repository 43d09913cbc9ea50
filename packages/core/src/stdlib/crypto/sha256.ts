import type { LibraryPackage } from "../../eval/library.js";
import type { Dependencies, Load } from "../dependencies.js";
import { digest } from "./digest.js";

export default function sha256(load: Load): LibraryPackage {
  const hashes = (): Dependencies["@noble/hashes/sha2.js"] => load("@noble/hashes/sha2.js");
  return {
    members: {
      BlockSize: 64,
      Size: 32,
      Size224: 28,
      Sum224: digest((data) => hashes().sha224(data)),
      Sum256: digest((data) => hashes().sha256(data)),
    },
  };
}
