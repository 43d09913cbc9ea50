import { fail } from "../support/guards.js";

const LONGEST_NAME = 253;
const LONGEST_LABEL = 63;

export function joinHostPort(host: string, port: string): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

export function splitHostPort(text: string): [host: string, port: string] {
  const [, bracketed, bare, port] = /^(?:\[([^[\]]*)\]|([^[\]:]*)):([^[\]:]*)$/.exec(text) ?? [];
  if (port !== undefined) return [bracketed ?? bare ?? "", port];
  if (!text.includes(":") || /^\[[^\]]*\](?!:)/.test(text)) fail(`address ${text}: missing port in address`);
  return fail(`address ${text}: ${/[[\]]/.test(text) ? "misplaced bracket" : "too many colons"} in address`);
}

function isLabel(label: string): boolean {
  if (label.length > LONGEST_LABEL || !/^[a-z\d-]+$/i.test(label)) return false;
  if (!label.startsWith("xn--")) return !/^-|^..--|-$/.test(label);
  if (label[4] === "-") return false;
  // Punycode that ends in a hyphen adds no character. The host's URL parser knows which others are allowed.
  return label.endsWith("-") ? !/[A-Z]/.test(label) && isLabel(label.slice(4, -1)) : URL.canParse(`http://${label}.a`);
}

export function isDomainName(text: string): boolean {
  const name = text.replace(/\.$/, "");
  // `cue` lets two more dots at the end pass.
  return (
    name.length <= LONGEST_NAME &&
    name
      .replace(/\.\.?$/, "")
      .split(".")
      .every(isLabel)
  );
}
