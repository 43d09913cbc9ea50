import { Kind } from "../../data/kind.js";
import { Source } from "../../diagnostic/source.js";
import { decodeToml } from "../../encoding/toml/decode.js";
import { encodeToml } from "../../encoding/toml/encode.js";
import { fn, type LibraryPackage } from "../../eval/library.js";
import { validText } from "../support/parameters.js";
import { coding, marshal } from "./documents.js";

export default function toml(): LibraryPackage {
  return {
    members: {
      Marshal: marshal((data) => encodeToml(data)),
      Unmarshal: fn([validText], Kind.Any, (text) => coding(() => decodeToml(new Source("toml", text))).data),
    },
  };
}
