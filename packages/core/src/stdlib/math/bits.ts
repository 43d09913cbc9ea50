import { Kind } from "../../data/kind.js";
import { type Builtin, fn, type LibraryPackage, param } from "../../eval/library.js";
import { toInt } from "../../number/index.js";
import { bitLength } from "../support/binary-float.js";
import { checkDigits, fail } from "../support/guards.js";
import { bigInteger, unsigned } from "../support/parameters.js";

function bitwise(combine: (a: bigint, b: bigint) => bigint): Builtin {
  return fn([bigInteger, bigInteger], Kind.Int, (a, b) => toInt(combine(a, b)));
}

function magnitudeOf(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function shiftLeft(value: bigint, count: number): bigint {
  if (value === 0n) return value;
  checkDigits((bitLength(magnitudeOf(value)) + count) * Math.log10(2));
  return value << BigInt(count);
}

function set(value: bigint, index: number, bit: number): bigint {
  if (index < 0) fail("negative bit index");
  if (bit > 1) fail("set bit is not 0 or 1");
  return ((value >> BigInt(index)) & 1n) === BigInt(bit) ? value : value ^ shiftLeft(1n, index);
}

export default function bits(): LibraryPackage {
  return {
    members: {
      And: bitwise((a, b) => a & b),
      At: fn([bigInteger, unsigned], Kind.Int, (value, index) =>
        index >= 2 ** 31 ? fail("bit index too large") : Number((value >> BigInt(index)) & 1n),
      ),
      Clear: bitwise((a, b) => a & ~b),
      Len: fn([bigInteger], Kind.Int, (value) => bitLength(magnitudeOf(value))),
      Lsh: fn([bigInteger, unsigned], Kind.Int, (value, count) => toInt(shiftLeft(value, count))),
      OnesCount: fn([bigInteger], Kind.Int, (value) => magnitudeOf(value).toString(2).replaceAll("0", "").length),
      Or: bitwise((a, b) => a | b),
      Rsh: fn([bigInteger, unsigned], Kind.Int, (value, count) => toInt(value >> BigInt(count))),
      Set: fn([bigInteger, param.int, unsigned], Kind.Int, (value, index, bit) => toInt(set(value, index, bit))),
      Xor: bitwise((a, b) => a ^ b),
    },
  };
}
