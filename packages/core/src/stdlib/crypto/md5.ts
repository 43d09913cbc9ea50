import type { LibraryPackage } from "../../eval/library.js";
import type { Load } from "../dependencies.js";
import { digest } from "./digest.js";

export default function md5(load: Load): LibraryPackage {
  return { members: { BlockSize: 64, Size: 16, Sum: digest((data) => load("@noble/hashes/legacy.js").md5(data)) } };
}
