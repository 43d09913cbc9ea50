/** How an operating system writes paths. */
export interface System {
  readonly separator: string;
  /** What stands between the paths of a list. */
  readonly listSeparator: string;
  readonly isWindows: boolean;
  readonly absolute: RegExp;
}

const unix: System = { separator: "/", listSeparator: ":", isWindows: false, absolute: /^\// };
const plan9: System = { ...unix, listSeparator: "\0", absolute: /^[/#]/ };
const VOLUME = /^(?:[a-z]:|[\\/]{2}[^\\/.][^\\/]*[\\/][^\\/.][^\\/]*)/i;
const windows: System = {
  separator: "\\",
  listSeparator: ";",
  isWindows: true,
  absolute: /^(?:[a-z]:|[\\/]{2}[^\\/.][^\\/]*[\\/][^\\/.][^\\/]*)[\\/]|^(?:con|prn|aux|nul|(?:com|lpt)[1-9])$/i,
};

const UNIX_NAMES =
  "unix aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd solaris zos";

export function systemNamed(name: string): System | undefined {
  if (name === "windows") return windows;
  if (name === "plan9") return plan9;
  return UNIX_NAMES.split(" ").includes(name) ? unix : undefined;
}

/** A drive, or the host and share of a UNC path. */
export function volumeOf(path: string, { isWindows }: System): string {
  return (isWindows && VOLUME.exec(path)?.[0]) || "";
}

export function toSlash(path: string, { separator }: System): string {
  return path.replaceAll(separator, "/");
}

export function fromSlash(path: string, { separator }: System): string {
  return path.replaceAll("/", separator);
}
