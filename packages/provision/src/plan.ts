/** From a value to the files that stand for it. */
import { type Data, DataStruct } from "@cuekit/core/data/data.js";
import { CueError, cueError } from "@cuekit/core/diagnostic/error.js";
import { suggestion } from "@cuekit/core/diagnostic/suggest.js";
import { extensionOf } from "@cuekit/core/load/file-type.js";
import { mapAll } from "@cuekit/core/load/problems.js";
import { contentOf, errorAt, parseSerialization, type Serialization, type Subject } from "@cuekit/core/render/index.js";
import { quoteLabel } from "@cuekit/core/syntax/index.js";
import type { Value } from "@cuekit/core/value/index.js";
import { type Job, parseMode } from "./job.js";
import type { Outcome } from "./outcome.js";
import type { PlannedFile } from "./target.js";
import { TreePaths } from "./tree-paths.js";

const extensions = new Map<string, Serialization>([
  [".json", "json"],
  [".yaml", "yaml"],
  [".yml", "yaml"],
  [".toml", "toml"],
]);

const settingNames = ["mode", "serialize", "owner", "group"] as const;

type Settings = Partial<Record<(typeof settingNames)[number], string>>;

/** Throws with every fault, so that nothing is written unless all can be. */
export async function planFiles(outcome: Outcome, job: Job): Promise<PlannedFile[]> {
  const { dest, owner, group } = job;
  if (!dest) throw cueError("usage", "dest is required");
  if (job.tree) return planTree(outcome, job, dest);
  return [{ path: dest, content: await outcome.content(job.serialize), mode: parseMode(job.fileMode), owner, group }];
}

function planTree({ data, value, warnings }: Outcome, job: Job, root: string): PlannedFile[] {
  if (!(data instanceof DataStruct)) throw errorAt(value, "usage", "a tree must be a struct from paths to contents");
  const paths = new TreePaths();
  return mapAll([...data.keys.entries()], ([index, key]) => {
    const field = value?.lookup([key]);
    const subject = field ?? { path: [quoteLabel(key)], position: undefined };
    return blamingField(subject, () => {
      const path = paths.add(key);
      const settings = field === undefined ? {} : settingsOf(field);
      const serialize = parseSerialization(settings.serialize) ?? extensions.get(extensionOf(path).toLowerCase());
      return {
        path: `${root.replace(/\/$/, "")}/${path}`,
        content: contentOf(data.values[index] as Data, serialize ?? job.serialize, subject, warnings),
        root,
        mode: parseMode(settings.mode ?? job.fileMode),
        owner: settings.owner ?? job.owner,
        group: settings.group ?? job.group,
      };
    });
  });
}

function settingsOf(field: Value): Settings {
  const settings: Settings = {};
  for (const { key, value } of field.attributes("file").flatMap(({ args }) => args)) {
    const name = settingNames.find((each) => each === key);
    if (name === undefined || value === "") {
      const hint = name === undefined ? suggestion(key ?? value, settingNames, "settings") : undefined;
      throw cueError(
        "usage",
        `@file takes settings such as mode=0o600, not "${key === undefined ? "" : `${key}=`}${value}"`,
        undefined,
        hint,
      );
    }
    if ((settings[name] ?? value) !== value)
      throw cueError("usage", `@file sets ${name} to both ${settings[name]} and ${value}`);
    settings[name] = value;
  }
  return settings;
}

function blamingField<T>(field: Subject, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof CueError)) throw error;
    const { path, position } = field;
    const positions = position === undefined ? [] : [position];
    throw new CueError(error.diagnostics.map((each) => ({ ...each, path, positions })));
  }
}
