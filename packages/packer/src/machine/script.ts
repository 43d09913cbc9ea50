import type { PlannedFile } from "@cuekit/provision/target.js";
import { quote } from "./shell.js";

/** One file to put in place. Its paths start with `/` or `./`, so that no command takes them for options. */
export interface Placement extends Omit<PlannedFile, "content"> {
  /** Where its content has been uploaded. */
  readonly staged: string;
}

/** The script's last word. A status of 0 is no proof, since a shell that a signal ends may give that too. */
export const installedMark = "cuekit:installed";

// POSIX utilities only, which rules out stat, realpath, mktemp and install.
const functions = `
fail() { printf '%s\\n' "$1" >&2; exit 1; }

# PATH. Sets dest to the file that it names, through any links.
resolve() {
  dest=$1 hops=0
  while [ -L "$dest" ]; do
    [ $((hops += 1)) -le 40 ] && next=$(readlink "$dest") || fail "cannot follow the link $1"
    case $next in /*) ;; *) next=\${dest%/*}/$next ;; esac
    folder=$(cd -P "\${next%/*}/" && pwd -P) || fail "cannot follow the link $1"
    dest=\${folder%/}/\${next##*/}
  done
  [ ! -d "$dest" ] || fail "$1 is a folder; give the name of a file in it"
  [ -f "$dest" ] || [ ! -e "$dest" ] || fail "$1 is not a regular file"
}

# PATH ROOT, after resolve.
confine() {
  [ -d "$2" ] || return 0
  folder=\${dest%/*}
  until [ -d "$folder/" ]; do folder=\${folder%/*}; done
  top=$(cd -P "$2" && pwd -P) && real=$(cd -P "$folder/" && pwd -P) || fail "cannot enter the folder $folder"
  case $real/ in "\${top%/}"/*) ;; *) fail "$1 leads outside the destination, through a link" ;; esac
}

# FILE OWNER GROUP
set_owner() {
  [ -z "$2" ] || chown -- "$2" "$1" || fail "cannot give a file to the owner $2"
  [ -z "$3" ] || chgrp -- "$3" "$1" || fail "cannot give a file to the group $3"
}

# PERMISSIONS, as ls prints them.
octal() {
  bits=0 rest=$1
  for weight in 256 128 64 32 16 8 4 2 1; do
    rest=\${rest#?}
    case $rest in [rwxst]*) bits=$((bits + weight)) ;; esac
  done
  printf %o "$bits"
}

# DEST SCRATCH STAGED MODE OWNER GROUP
draft() {
  mkdir -p "\${1%/*}/" || fail "cannot create the folder \${1%/*}"
  mkdir -m 700 "$2" || fail "cannot write in the folder \${1%/*}/"
  cat "$3" >"$2/draft" || fail "cannot write $1"
  mode=$4
  if [ -f "$1" ]; then
    listing=$(ls -ldn "$1") || fail "cannot read the mode of $1"
    set -- "$@" $listing
    mode=\${mode:-$(octal "$7")}
    # The old owner stays, as far as this user may arrange that.
    chown "$9:\${10}" "$2/draft" 2>/dev/null || chgrp "\${10}" "$2/draft" 2>/dev/null
  fi
  set_owner "$2/draft" "$5" "$6"
  chmod "\${mode:-644}" "$2/draft" || fail "cannot set the mode of $1"
}

# DEST SCRATCH
publish() { mv -f "$2/draft" "$1" || fail "cannot replace $1"; }
`;

/**
 * A script that moves uploaded files into place. Each is first copied into a private folder beside its destination,
 * where it gets its owner and mode. Only when all are ready does each take its name, by an atomic rename.
 *
 * `probe` is the path for a throw-away file, and `stamp` a word that no name on the machine holds yet.
 */
export function installScript(files: readonly Placement[], probe: string, stamp: string): string {
  const steps = files.map(({ path, root, staged, mode, owner, group }, index) => {
    const dest = `"$dest${index}"`;
    const scratch = `"\${dest${index}%/*}/.${stamp}-${index}"`;
    const confine = root === undefined ? "" : `; confine ${words(path, root)}`;
    return {
      check: `resolve ${words(path)}${confine}; dest${index}=$dest`,
      tryOwner: `set_owner ${words(probe, owner, group)}`,
      draft: `draft ${dest} ${scratch} ${words(staged, mode?.toString(8), owner, group)}`,
      publish: `publish ${dest} ${scratch}`,
      clean: `  rm -rf ${scratch}`,
    };
  });
  const all = (step: keyof (typeof steps)[number]): string => [...new Set(steps.map((each) => each[step]))].join("\n");
  return `set -fu; umask 022; unset CDPATH; export LC_ALL=C
${functions}
${all("check")}

# A wrong name must fail before any folder is made.
: >${words(probe)}
${all("tryOwner")}

clean() {
  exec 2>/dev/null
${all("clean")}
}
trap clean EXIT
trap 'exit 1' HUP INT TERM PIPE
${all("draft")}
${all("publish")}
echo ${installedMark}
`;
}

function words(...texts: (string | undefined)[]): string {
  return texts.map((text) => quote(text ?? "")).join(" ");
}
