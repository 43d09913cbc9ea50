import type { Value } from "@cuekit/core/value/index.js";
import type { Names } from "./names.js";

/** The definitions that types refer to, each under one name. */
export class NamedTypes {
  /** Iteration also meets those that are added meanwhile. */
  readonly all = new Map<string, { readonly name: string; readonly value: Value }>();
  private readonly names: Names;

  constructor(names: Names) {
    this.names = names;
  }

  add(value: Value, name: string): void {
    this.all.set(identityOf(value), { name, value });
  }

  /** The name of the definition that a value is nothing but a reference to. */
  referredToBy(value: Value): string | undefined {
    const target = value.dereference();
    if (target === undefined || !isDefinition(target)) return undefined;
    const known = this.all.get(identityOf(target));
    if (known !== undefined) return known.name;
    // A definition that is part of an instance may be another at each depth of a recursion.
    if (!target.path.every(isDefinitionLabel)) return undefined;
    const name = this.names.take(target.path.join("").replace(/_?#/g, ""));
    this.add(target, name);
    return name;
  }
}

function isDefinitionLabel(label: string | number | undefined): boolean {
  return typeof label === "string" && /^_?#/.test(label);
}

export function isDefinition({ path }: Value): boolean {
  return isDefinitionLabel(path.at(-1));
}

/** Where a value is written. Values of different packages may have one path, but not one place. */
export function placeOf({ position }: Value): string {
  return `${position?.file}:${position?.line}:${position?.column}`;
}

function identityOf(value: Value): string {
  return `${placeOf(value)} ${value.path.join(".")}`;
}
