import type { LibraryPackage } from "../../eval/library.js";
import type { Load } from "../dependencies.js";
import { digest } from "./digest.js";

export default function sha1(load: Load): LibraryPackage {
  return { members: { BlockSize: 64, Size: 20, Sum: digest((data) => load("@noble/hashes/legacy.js").sha1(data)) } };
}
