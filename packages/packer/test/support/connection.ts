import { Duplex } from "node:stream";

export const hex = (digits: string) => Buffer.from(digits.replaceAll(" ", ""), "hex");

/** Two ends of a connection that delivers bytes in pieces of one size. */
export function connect(piece = 65536) {
  const end = (other: () => Duplex) =>
    new Duplex({
      read() {},
      write(chunk, _, done) {
        for (let at = 0; at < chunk.length; at += piece) other().push(chunk.subarray(at, at + piece));
        setImmediate(done);
      },
      final(done) {
        other().push(null);
        done();
      },
    });
  const near: Duplex = end(() => far);
  const far: Duplex = end(() => near);
  return [near, far];
}
