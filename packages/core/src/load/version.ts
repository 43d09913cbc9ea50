/** Module versions: semantic versions with a leading `v` and no build metadata. */

/** The first language version that has module files. */
export const oldestLanguageVersion = "v0.8.0-alpha.0";

const number = "(?:0|[1-9]\\d*)";
const part = `(?:${number}|\\d*[A-Za-z-][\\dA-Za-z-]*)`;
const canonical = new RegExp(`^v${number}\\.${number}\\.${number}(?:-${part}(?:\\.${part})*)?$`);

export function isVersion(text: string): boolean {
  return canonical.test(text);
}

export function isMajor(text: string): boolean {
  return /^v(0|[1-9]\d*)$/.test(text);
}

/** `v1` for `v1.2.3`. */
export function majorOf(version: string): string {
  return version.replace(/\..*/, "");
}

export function isPreRelease(version: string): boolean {
  return version.includes("-");
}

export function compareVersions(a: string, b: string): number {
  const [left, right] = [partsOf(a), partsOf(b)];
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const order = compareParts(left[index] ?? "", right[index] ?? "");
    if (order !== 0) return order;
  }
  // A release comes after its pre-releases, but a longer pre-release after a shorter one.
  return isPreRelease(a) && isPreRelease(b) ? left.length - right.length : right.length - left.length;
}

function partsOf(version: string): string[] {
  return version.slice(1).replace("-", ".").split(".");
}

function compareParts(a: string, b: string): number {
  const [isNumberA, isNumberB] = [/^\d+$/.test(a), /^\d+$/.test(b)];
  if (isNumberA !== isNumberB) return isNumberA ? -1 : 1;
  if (isNumberA && a.length !== b.length) return a.length - b.length;
  return a === b ? 0 : a < b ? -1 : 1;
}
