import { type Data, DataList } from "../../data/data.js";
import { Kind } from "../../data/kind.js";
import { encodeJson } from "../../encoding/json/encode.js";
import { fn, type LibraryPackage, param } from "../../eval/library.js";
import { fail, join } from "../support/guards.js";
import { anyText } from "../support/parameters.js";
import { isSpace } from "../support/unicode.js";

function itemsOf(data: Data): readonly Data[] {
  return data instanceof DataList
    ? data.items
    : fail(`cannot use value ${encodeJson(data, { compact: true })} as list`);
}

function encodeField(data: Data): string {
  const text = typeof data === "string" ? data : encodeJson(data, { compact: true });
  const needsQuotes = text === "\\." || /[",\r\n]/.test(text) || isSpace(text.charAt(0));
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

function decode(input: string): DataList {
  const text = `${input.replaceAll("\r\n", "\n").replace(/\r$/, "")}\n`;
  const field = /(?:"([^"]*(?:""[^"]*)*)"|([^",\n]*))([,\n])/y;
  const records: DataList[] = [];
  const refuse = (offset: number, reason: string): never =>
    fail(`record on line ${text.slice(0, offset).split("\n").length}: ${reason}`);
  let fields: string[] = [];
  for (let offset = 0; offset < text.length; offset = field.lastIndex) {
    const [whole, quoted, plain = "", end] =
      field.exec(text) ??
      refuse(offset, text[offset] === '"' ? 'extraneous or missing " in quoted-field' : 'bare " in non-quoted-field');
    if (whole === "\n" && fields.length === 0) continue;
    fields.push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === ",") continue;
    if (fields.length !== (records[0]?.items ?? fields).length) refuse(offset, "wrong number of fields");
    records.push(new DataList(fields));
    fields = [];
  }
  return new DataList(records);
}

export default function csv(): LibraryPackage {
  return {
    members: {
      Decode: fn([anyText], Kind.List, decode),
      Encode: fn([param.data], Kind.String, (rows) =>
        join(
          itemsOf(rows).map((row) => `${join(itemsOf(row).map(encodeField), ",")}\n`),
          "",
        ),
      ),
    },
  };
}
