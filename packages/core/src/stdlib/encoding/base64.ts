import { Kind } from "../../data/kind.js";
import { toBase64 } from "../../data/text.js";
import { describe, fn, type LibraryPackage, param, parameter } from "../../eval/library.js";
import { toInt } from "../../number/index.js";
import { checkStringLength, fail } from "../support/guards.js";
import { int64 } from "../support/parameters.js";

/** Null stands for the standard alphabet, which is the only one. */
const encoding = parameter(Kind.Any, (argument) =>
  argument === null ? null : fail(`unsupported encoding: cannot use value ${describe(argument)} as null`),
);

function decode(text: string): Uint8Array {
  const plain = text.replace(/[\r\n]/g, "");
  const stray = plain.replace(/==?$/, "").search(/[^A-Za-z0-9+/]/);
  if (stray >= 0 || plain.length % 4 !== 0)
    fail(`illegal base64 data at input byte ${stray >= 0 ? stray : plain.length - (plain.length % 4)}`);
  return Uint8Array.from(atob(plain), (character) => character.charCodeAt(0));
}

export default function base64(): LibraryPackage {
  return {
    members: {
      Decode: fn([encoding, param.string], Kind.Bytes | Kind.String, (_, text) => decode(text)),
      DecodedLen: fn([encoding, int64], Kind.Int, (_, length) => toInt((length / 4n) * 3n)),
      Encode: fn([encoding, param.bytes], Kind.String, (_, bytes) => {
        checkStringLength((bytes.length / 3) * 4);
        return toBase64(bytes);
      }),
      EncodedLen: fn([encoding, int64], Kind.Int, (_, length) =>
        toInt(BigInt.asIntN(64, (BigInt.asIntN(64, length + 2n) / 3n) * 4n)),
      ),
    },
  };
}
