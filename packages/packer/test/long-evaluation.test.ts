// An evaluation lasts for as long as a test likes if one of its files is a named pipe.
import { execFileSync } from "node:child_process";
import { open } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { offline } from "./support/hcl.js";
import { patiently } from "./support/machine.js";
import { describeEachPacker } from "./support/packers.js";
import { outputOf, Project } from "./support/project.js";

/** Packer pings after 30 seconds, and gives up on the answer 10 seconds later. */
const pastKeepAliveMs = 43_000;

async function startEvaluating(program: string, command: string) {
  const project = new Project(program);
  execFileSync("mkfifo", [project.path("slow.json")]);
  const run = project.startOn(command, offline({ files: ["slow.json"], expression: "a", dest: "/a" }));
  // This waits for the evaluator to open the other end.
  return { project, run, pipe: await open(project.path("slow.json"), "w") };
}

describe.concurrent("a long evaluation", () => {
  describeEachPacker(process.platform === "linux" ? [] : ["Linux"], ({ program }) => {
    test("does not miss the keep-alive", async () => {
      const { run, pipe } = await startEvaluating(program, "validate");
      await sleep(pastKeepAliveMs);
      await pipe.write('{"a": 1}');
      await pipe.close();
      await outputOf(run, 0);
    });

    test("ends at Ctrl-C, and leaves no process", async () => {
      const { project, run, pipe } = await startEvaluating(program, "build");
      expect(project.leftovers()).toHaveLength(1);
      run.signal("SIGINT");
      expect((await run.done).status).not.toBe(0);
      await vi.waitFor(() => expect(project.leftovers()).toEqual([]), patiently);
      await pipe.close();
    });
  });
});
