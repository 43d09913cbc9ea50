import { Kind } from "../../data/kind.js";
import { hexadecimal } from "../../data/text.js";
import { fn, type LibraryPackage, param } from "../../eval/library.js";
import { toInt } from "../../number/index.js";
import { fail, TextBuilder } from "../support/guards.js";
import { fromHex, toHex } from "../support/hex.js";
import { int64 } from "../support/parameters.js";
import { goQuote } from "../support/quote.js";

const ROW = 16;

function decode(text: string): Uint8Array {
  const [stray] = /[^0-9a-fA-F]/u.exec(text) ?? [];
  if (stray !== undefined) fail(`invalid byte: ${goQuote(stray, "'")}`);
  return text.length % 2 === 0 ? fromHex(text) : fail("odd length hex string");
}

function dump(bytes: Uint8Array): string {
  const result = new TextBuilder();
  const column = (part: Uint8Array): string =>
    toHex(part)
      .replace(/../g, "$& ")
      .padEnd((3 * ROW) / 2);
  for (let offset = 0; offset < bytes.length; offset += ROW) {
    const row = bytes.subarray(offset, offset + ROW);
    const text = String.fromCharCode(...row).replace(/[^ -~]/g, ".");
    result.add(
      `${hexadecimal(offset, 8)}  ${column(row.subarray(0, ROW / 2))} ${column(row.subarray(ROW / 2))} |${text}|\n`,
    );
  }
  return result.text;
}

export default function hex(): LibraryPackage {
  return {
    members: {
      Decode: fn([param.string], Kind.Bytes | Kind.String, decode),
      DecodedLen: fn([int64], Kind.Int, (length) => toInt(length / 2n)),
      Dump: fn([param.bytes], Kind.String, dump),
      Encode: fn([param.bytes], Kind.String, toHex),
      EncodedLen: fn([int64], Kind.Int, (length) => toInt(BigInt.asIntN(64, length * 2n))),
    },
  };
}
