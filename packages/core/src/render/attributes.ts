/** Finds attributes in the text of CUE files, which works whether or not they evaluate. */
import { cueError } from "../diagnostic/error.js";
import type { Location } from "../diagnostic/source.js";
import { decodeText } from "../encoding/index.js";
import { isCueFile } from "../load/file-type.js";
import { type Disk, Problems } from "../load/index.js";
import { type Field, type Node, parseFile } from "../syntax/index.js";
import { childrenOf } from "../syntax/walk.js";

export interface FoundAttribute extends Location {
  readonly body: string;
  /** Absent for an attribute that stands among declarations, or in a file that does not parse. */
  readonly field: Field | undefined;
}

/** The attributes of one name in the CUE files that have been read. */
export function findAttributes(disk: Disk, name: string): FoundAttribute[] {
  return disk.dependencies.files.filter(isCueFile).flatMap((path) => {
    const problems = new Problems();
    const source = problems.attempt(() => decodeText(path, disk.read(path)));
    const offset = source?.text.indexOf(`@${name}(`) ?? -1;
    if (source === undefined || offset < 0) return [];
    const file = problems.attempt(() => parseFile(source, { syntaxOnly: true }));
    if (file === undefined) return [{ source, offset, body: "", field: undefined }];

    const found: FoundAttribute[] = [];
    const visit = (node: Node): void => {
      for (const child of childrenOf(node)) {
        if (child.kind !== "Attribute") visit(child);
        else if (child.name === name) {
          found.push({
            source,
            offset: child.start,
            body: child.body,
            field: node.kind === "Field" ? node : undefined,
          });
        }
      }
    };
    visit(file);
    return found;
  });
}

/** The output of `cue` has no attributes, and one that matters must not be ignored. */
export function refuseAttribute(disk: Disk, name: string): void {
  const [first] = findAttributes(disk, name);
  if (first === undefined) return;
  throw cueError(
    "usage",
    `@${name} cannot be honoured by the cue engine`,
    first,
    "use the default engine, or remove the attribute",
  );
}
