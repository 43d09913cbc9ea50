/** URLs as Go reads them, which is laxer than a browser in some ways and stricter in others. */
import { fail } from "../support/guards.js";
import { fromHex } from "../support/hex.js";
import { goQuote } from "../support/quote.js";
import { textWithStrays, withoutStrays } from "../support/stray-bytes.js";
import { readAddress } from "./address.js";

/** What a host may not hold as it is. */
const NOT_IN_HOST = /[^\w.~!$&'()*+,;=:[\]<>"%\x80-\uffff-]/;

export function percentDecode(text: string): string {
  const [malformed] = /%(?![\da-f]{2}).{0,2}/is.exec(text) ?? [];
  if (malformed !== undefined) fail(`invalid URL escape ${goQuote(malformed)}`);
  return withoutStrays(text.replace(/(?:%..)+/g, (run) => textWithStrays(fromHex(run.replaceAll("%", "")))));
}

function cut(text: string, index: number): [before: string, rest: string] {
  return index < 0 ? [text, ""] : [text.slice(0, index), text.slice(index)];
}

/** Fails unless the text is a URL. The scheme of a relative one is empty. */
export function schemeOf(url: string): string {
  const [beforeFragment, fragment] = cut(url, url.indexOf("#"));
  if (/[^ -~\x80-\uffff]/.test(beforeFragment)) fail("invalid control character in URL");
  if (url[0] === ":") fail("missing protocol scheme");
  percentDecode(fragment);
  const [, scheme = "", rest = ""] = /^(?:([a-z][a-z\d+.-]*):)?([^?]*)/i.exec(beforeFragment) ?? [];
  if (rest[0] !== "/" && scheme !== "") return scheme;
  if (/^[^/]*:/.test(rest)) fail("first path segment in URL cannot contain colon");
  const [authority, path] = rest.startsWith("//") ? cut(rest, rest.indexOf("/", 2)) : ["", rest];
  checkAuthority(authority.slice(2));
  percentDecode(path);
  return scheme;
}

function checkAuthority(authority: string): void {
  const [user, host] = cut(authority, authority.lastIndexOf("@") + 1);
  if (host.includes("[")) checkBracketedHost(host);
  else {
    const [name, port] = cut(host, host.lastIndexOf(":"));
    checkPort(port);
    decodeHost(name);
  }
  if (/[^\w.:~!$&'()*+,;=%@-]/.test(user)) fail("invalid userinfo");
  percentDecode(user);
}

function checkPort(port: string): void {
  if (!/^(:\d*)?$/.test(port)) fail(`invalid port ${goQuote(port)} after host`);
}

function checkBracketedHost(host: string): void {
  if (host.lastIndexOf("[") > 0) fail("invalid IP-literal");
  if (!host.includes("]")) fail("missing ']' in host");
  const [literal, rest] = cut(host.slice(1), host.lastIndexOf("]") - 1);
  checkPort(rest.slice(1));
  const [address, zone] = cut(literal, literal.indexOf("%25"));
  if (readAddress(decodeHost(address) + decodeZone(zone))?.bits !== 128) fail("invalid IP-literal");
}

function checkHostCharacters(text: string): void {
  const [stray] = NOT_IN_HOST.exec(text) ?? [];
  if (stray !== undefined) fail(`invalid character ${goQuote(stray)} in host name`);
}

/** Of ASCII, only `%` may be escaped in a host. */
function decodeHost(name: string): string {
  const [needless] = /%(?!25)[0-7][\da-f]/i.exec(name) ?? [];
  if (needless !== undefined) fail(`invalid URL escape ${goQuote(needless)}`);
  checkHostCharacters(name);
  return percentDecode(name);
}

/** An escape in a zone may stand only for a space or for ASCII that a host may hold. */
function decodeZone(zone: string): string {
  const [forbidden] = /%[89a-f][\da-f]/i.exec(zone) ?? [];
  if (forbidden !== undefined) fail(`invalid URL escape ${goQuote(forbidden)}`);
  const decoded = percentDecode(zone);
  checkHostCharacters(zone + decoded.replaceAll(" ", ""));
  return decoded;
}
