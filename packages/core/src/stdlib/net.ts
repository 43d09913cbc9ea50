import { DataList, DataStruct } from "../data/data.js";
import { describeKinds, Kind } from "../data/kind.js";
import { compareStrings } from "../data/text.js";
import {
  type Builtin,
  fn,
  kindsOf,
  type LibraryPackage,
  listOf,
  type Operand,
  param,
  parameter,
} from "../eval/library.js";
import {
  type Address,
  addressOfBytes,
  bytesOf,
  contains,
  formatAddress,
  mapped,
  type Prefix,
  parseAddress,
  parsePrefix,
  readPrefix,
  unmapped,
} from "./net/address.js";
import { isDomainName, joinHostPort, splitHostPort } from "./net/host.js";
import { percentDecode, schemeOf } from "./net/url.js";
import { fail } from "./support/guards.js";
import { anyText, bigInteger, int64, stringFunction, stringValidator } from "./support/parameters.js";
import { escapeQuery, percentEncode } from "./support/percent.js";

function isText(value: Operand): boolean {
  return (kindsOf(value) & anyText.kinds) !== 0;
}

function textOf(value: Operand, role: string): string {
  return isText(value) ? anyText.convert(value) : fail(`invalid type ${describeKinds(kindsOf(value))} for ${role}`);
}

function addressOf(value: Operand): Address {
  if (kindsOf(value) !== Kind.List) return parseAddress(textOf(value, "IP address"));
  const bytes = listOf(param.int).convert(value);
  const stray = bytes.find((byte) => byte < 0 || byte > 255);
  return stray === undefined ? addressOfBytes(bytes) : fail(`invalid IP byte value ${stray}`);
}

/** Tests the hexadecimal digits of an address, with a pattern for each version. */
function hasDigits(address: Address, v4: RegExp, v6: RegExp): boolean {
  const { bits, value } = unmapped(address);
  return (bits === 32 ? v4 : v6).test(value.toString(16).padStart(bits / 4, "0"));
}

const isLoopback = (address: Address): boolean => hasDigits(address, /^7f/, /^0+1$/);
const isMulticast = (address: Address): boolean => hasDigits(address, /^e/, /^ff/);
const isLinkLocalUnicast = (address: Address): boolean => hasDigits(address, /^a9fe/, /^fe[89ab]/);

function isUnspecified({ value, zone }: Address): boolean {
  return value === 0n && zone === "";
}

function isGlobalUnicast(address: Address): boolean {
  const isBroadcast = hasDigits(address, /^f+$/, /^$/);
  return (
    !isBroadcast && ![isUnspecified, isLoopback, isMulticast, isLinkLocalUnicast].some((is) => is(unmapped(address)))
  );
}

function advance({ bits, value }: Address, offset: bigint): string {
  const sum = value + offset;
  if (BigInt.asUintN(bits, sum) !== sum)
    fail(`IP address arithmetic resulted in out-of-range address (${sum < 0n ? "underflow" : "overflow"})`);
  return formatAddress({ bits, value: sum, zone: "" });
}

function addIp(value: Operand, offset: bigint): string {
  const prefix = isText(value) ? readPrefix(anyText.convert(value)) : undefined;
  return prefix === undefined
    ? advance(addressOf(value), offset)
    : `${advance(prefix.address, offset)}/${prefix.length}`;
}

function describePrefix({ address, length }: Prefix): DataStruct {
  const hostBits = (1n << BigInt(address.bits - length)) - 1n;
  const format = (value: bigint): string => formatAddress({ ...address, value: BigInt.asUintN(address.bits, value) });
  const parts = {
    prefix_mask: format(~hostBits),
    prefix_len: length,
    prefix_addr: format(address.value & ~hostBits),
    ...(address.bits === 32 && { broadcast_addr: format(address.value | hostBits) }),
  };
  return new DataStruct(Object.keys(parts), Object.values(parts));
}

function compareAddresses(a: Address, b: Address): number {
  return Math.sign(a.bits - b.bits || Number(a.value - b.value) || compareStrings(a.zone, b.zone));
}

function hostOf(value: Operand): string {
  return kindsOf(value) === Kind.List ? formatAddress(addressOf(value)) : textOf(value, "host");
}

function portOf(value: Operand): string {
  return kindsOf(value) === Kind.Int ? String(int64.convert(value)) : textOf(value, "port");
}

export default function net(): LibraryPackage {
  const address = parameter(Kind.Any, addressOf);
  const prefix = parameter(Kind.Any, (value) => parsePrefix(textOf(value, "IP CIDR")));
  const addressTest = (test: (address: Address) => boolean): Builtin => fn([address], Kind.Bool, test);
  return {
    members: {
      IPv4len: 4,
      IPv6len: 16,
      AbsURL: stringValidator((text) => schemeOf(text) || fail("URL is not absolute")),
      AddIP: fn([param.value, bigInteger], Kind.String, addIp),
      AddIPCIDR: fn(
        [prefix, bigInteger],
        Kind.String,
        ({ address: start, length }, count) => `${advance(start, count << BigInt(start.bits - length))}/${length}`,
      ),
      CompareIP: fn([address, address], Kind.Int, compareAddresses),
      FQDN: fn([param.string], Kind.Bool, isDomainName),
      GlobalUnicastIP: addressTest(isGlobalUnicast),
      IP: addressTest(() => true),
      IPCIDR: fn([prefix], Kind.Bool, () => true),
      IPString: fn([address], Kind.String, formatAddress),
      IPv4: addressTest(({ bits }) => bits === 32),
      IPv6: addressTest(({ bits }) => bits === 128),
      InCIDR: fn([address, prefix], Kind.Bool, (ip, range) => ip.zone === "" && contains(range, ip)),
      InterfaceLocalMulticastIP: addressTest((ip) => hasDigits(ip, /^$/, /^ff.1/)),
      JoinHostPort: fn([parameter(Kind.Any, hostOf), parameter(Kind.Any, portOf)], Kind.String, joinHostPort),
      LinkLocalMulticastIP: addressTest((ip) => hasDigits(ip, /^e00000/, /^ff.2/)),
      LinkLocalUnicastIP: addressTest(isLinkLocalUnicast),
      LoopbackIP: addressTest(isLoopback),
      MulticastIP: addressTest(isMulticast),
      ParseCIDR: fn([param.string], Kind.Struct, (text) => describePrefix(parsePrefix(text))),
      ParseIP: fn([param.string], Kind.List, (text) => new DataList(bytesOf(parseAddress(text)))),
      PathEscape: stringFunction((text) => percentEncode(text, /[^\w.~$&+:=@-]+/g)),
      PathUnescape: stringFunction(percentDecode),
      QueryEscape: stringFunction(escapeQuery),
      QueryUnescape: stringFunction((text) => percentDecode(text.replaceAll("+", " "))),
      SplitHostPort: fn([param.string], Kind.List, (text) => new DataList(splitHostPort(text))),
      ToIP16: fn([address], Kind.List, (ip) => new DataList(bytesOf(mapped(ip)))),
      ToIP4: fn([address], Kind.List, (ip) =>
        ip.bits === 32 ? new DataList(bytesOf(ip)) : fail(`cannot convert "${formatAddress(ip)}" to IPv4`),
      ),
      URL: stringValidator(schemeOf),
      UnspecifiedIP: addressTest(isUnspecified),
    },
  };
}
