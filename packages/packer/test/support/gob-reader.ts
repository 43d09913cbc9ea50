// A general reader of gob, led only by the definitions in the stream. The plugin needs none; its writer's tests do.

type Definition =
  | { kind: "struct"; fields: { name: string; id: number }[] }
  | { kind: "map"; key: number; element: number }
  | { kind: "opaque" };

export function readGob(bytes: Uint8Array): unknown {
  const definitions = new Map<number, Definition>();
  let at = 0;

  function uint() {
    const first = bytes[at++];
    if (first === undefined) throw new Error("the stream ends early");
    if (first < 128) return first;
    return take(256 - first).reduce((sum, byte) => sum * 256 + byte, 0);
  }
  function int() {
    const value = uint();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }
  function take(count: number) {
    at += count;
    return Buffer.from(bytes.subarray(at - count, at));
  }
  const text = () => take(uint()).toString();
  const list = <T>(item: () => T) => Array.from({ length: uint() }, item);

  function struct(readers: (() => unknown)[]) {
    const values = [];
    for (let field = uint() - 1; field >= 0; ) {
      values[field] = readers[field]();
      const distance = uint();
      field = distance === 0 ? -1 : field + distance;
    }
    return values;
  }

  function definition(): Definition {
    const common = () => struct([text, int]);
    const [, , structType, mapType] = struct([
      fail,
      fail,
      () => struct([common, () => list(common).map(([name, id]) => ({ name, id }))]),
      () => struct([common, int, int]),
      () => struct([common]),
    ]);
    if (structType) return { kind: "struct", fields: structType[1] };
    return mapType ? { kind: "map", key: mapType[1], element: mapType[2] } : { kind: "opaque" };
  }

  function value(id: number): unknown {
    const builtIn = { 1: () => uint() === 1, 2: int, 3: uint, 6: text, 8: boxed }[id];
    if (builtIn) return builtIn();
    const type = definitions.get(id) ?? fail();
    if (type.kind === "opaque") return take(uint());
    if (type.kind === "map") return Object.fromEntries(list(() => [value(type.key), value(type.element)]));
    const values = struct(type.fields.map((field) => () => value(field.id)));
    return Object.fromEntries(type.fields.map(({ name }, index) => [name, values[index]]));
  }

  function whole(id: number) {
    if (definitions.get(id)?.kind !== "struct" && uint() !== 0) fail();
    return value(id);
  }

  function sized<T>(read: () => T) {
    const end = uint() + at;
    const result = read();
    return at === end ? result : fail();
  }

  function boxed() {
    const name = text();
    const id = int();
    return { name, value: sized(() => whole(id)) };
  }

  function fail(): never {
    throw new Error(`malformed gob at byte ${at}`);
  }

  let result: unknown;
  while (at < bytes.length) {
    sized(() => {
      const id = int();
      if (id < 0) definitions.set(-id, definition());
      else result = whole(id);
    });
  }
  return result;
}
