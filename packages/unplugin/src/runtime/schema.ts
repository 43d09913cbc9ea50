/** What a generated module hands to the runtime. */
import type { LibraryPackage } from "@cuekit/core/eval/builtin.js";
import type { Regexp } from "@cuekit/core/regexp/regexp.js";

/** As much of a package as a definition reaches. */
export interface PackageSlice {
  /** Its place among the packages, by each import path of its files. */
  readonly imports: readonly (readonly [path: string, index: number])[];
  readonly name: string;
  readonly languageVersion: string;
  /** The text of each file, in pieces that validators share. */
  readonly files: readonly (readonly string[])[];
}

export interface Schema {
  /** Such as `#User`. */
  readonly definition: string;
  /** Each comes after those that it imports, and the last holds the definition. */
  readonly packages: readonly PackageSlice[];
  readonly library: Readonly<Record<string, LibraryPackage>>;
  /** The whole of RE2, if some pattern may need it. */
  readonly re2?: (pattern: string) => Regexp;
}
