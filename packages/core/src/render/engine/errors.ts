/** Reads what the official `cue` prints when it fails. */
import type { Diagnostic, DiagnosticCode } from "../../diagnostic/error.js";
import type { Position } from "../../diagnostic/source.js";
import type { Paths } from "../../load/index.js";

const place = /^\s+(.+):(\d+):(\d+)$/;
const placedMessage = /^(.+?\.\w+):(\d+)(?::(\d+))?: (.*)$/;
const label = String.raw`(?:[\p{L}\p{N}_#$]+|"(?:[^"\\]|\\.)*")`;

const codes: readonly (readonly [RegExp, DiagnosticCode])[] = [
  [/^(incomplete|non-concrete)|are incomplete/, "incomplete"],
  [/^field not allowed/, "not-allowed"],
  [/^field is required/, "required"],
  [/^(structural )?cycle/, "cycle"],
  [/^(conflicting values|invalid value|incompatible)/, "conflict"],
];

/** `cwd` is where `cue` ran. */
export function parseCueErrors(text: string, paths: Paths, cwd: string): Diagnostic[] {
  const position = (file = "", line = "1", column = "1"): Position => ({
    file: file === "-" ? file : paths.resolve(cwd, file),
    line: Number(line),
    column: Number(column),
    lineText: "",
  });
  // An error is a line at the margin and the indented lines after it.
  return text
    .trim()
    .split(/\r?\n(?=\S)/)
    .filter((block) => block !== "" && !/\d+ errors in empty disjunction:$/.test(block))
    .map((block) => {
      const lines = block.split(/\r?\n/);
      const positions = lines.flatMap((line) => {
        const match = place.exec(line);
        return match === null ? [] : [position(match[1], match[2], match[3])];
      });
      const words = lines.filter((line) => !place.test(line)).map((line) => line.trim());
      const headline = words.join(" ").replace(/:$/, "");
      const placed = positions.length === 0 ? placedMessage.exec(headline) : null;
      if (placed === null) return diagnosticOf(headline, positions);
      return diagnosticOf(placed[4] ?? "", [position(placed[1], placed[2], placed[3])]);
    });
}

function diagnosticOf(headline: string, positions: readonly Position[]): Diagnostic {
  const [, labels = "", message = headline] =
    new RegExp(`^(${label}(?:\\.${label})*): (.*)$`, "u").exec(headline) ?? [];
  const path = (labels.match(new RegExp(label, "gu")) ?? []).map((each) => (/^\d+$/.test(each) ? Number(each) : each));
  return { code: codes.find(([pattern]) => pattern.test(message))?.[1] ?? "invalid", message, path, positions };
}
