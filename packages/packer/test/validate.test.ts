// What `packer validate` finds, with no machine.
import { beforeAll, describe, expect, test } from "vitest";
import { block, offline, raw, template } from "./support/hcl.js";
import { describeEachPacker } from "./support/packers.js";
import { app, outputOf, Project } from "./support/project.js";

const conflict = /port: conflicting values .*\n.*broken\/broken.cue:\d:7/;

const mistakes = {
  conflict: [{ dir: "broken", expression: "port" }, conflict],
  "conflict beside an empty list": [{ dir: "broken", expression: "port", tags: [] }, conflict],
  "struct without a format": [{ ...app, expression: "svc" }, /serialize to json, yaml or toml/],
  "list as TOML": [{ ...app, expression: "[1]", serialize: "toml" }, /a list is not a TOML document/],
  "format beside an unknown tag": [{ serialize: "xml", tags: raw("[build.ID]") }, /serialize.*xml/],
  "required field": [{ ...app, expression: "pinned", serialize: "json" }, /kind: field is required/],
  mode: [{ file_mode: "0999" }, /file mode.*0999/],
  tag: [{ ...app, expression: "os", tags: ["prot=1"] }, /"prot"[\s\S]*port/],
  module: [{ ...app, module: "example.test/other" }, /is in the module\s"example.test\/image/],
  input: [{ files: ["-"] }, /"-" is standard input/],
  engine: [{ engine: "go" }, /engine must be/],
  folder: [{ dest: "/etc/" }, /dest must name a file/],
  "path out of a tree": [{ ...app, expression: '{"../x": ""}', tree: true }, /leads outside the destination/],
};

describeEachPacker([], ({ program, isModern }) => {
  let project: Project;
  const validate = (text, status) => outputOf(project.startOn("validate", text), status);

  beforeAll(() => {
    project = new Project(program);
  });

  describe("reports a wrong", () => {
    let reports: string[];

    beforeAll(async () => {
      // Packer stops at the first bad provisioner of each source.
      const steps = Object.values(mistakes).map(([options], at) => ({ dest: "/x", ...options, only: [`null.s${at}`] }));
      const sources = Object.fromEntries(steps.map((_, at) => [`s${at}`, { communicator: "none" }]));
      reports = (await validate(template(sources, steps), 1)).split(/^Error: /m).slice(1);
    });

    test.for(Object.keys(mistakes))("%s", (name) => {
      expect(reports[Object.keys(mistakes).indexOf(name)]).toMatch(mistakes[name][1]);
    });
  });

  test("reports all bad options of a JSON template", async () => {
    const step = { type: "cue-export", expresion: "a", tree: "maybe", owner: "{{ timestamp }}", group: "{{user `g`}}" };
    const output = await validate({ builders: [{ type: "null", communicator: "none" }], provisioners: [step] }, 1);
    expect(output).toContain("expresion: unknown option; did you mean expression?");
    expect(output).toContain("tree: must be true or false");
    expect(output).toContain("owner: cannot expand {{ timestamp }}");
    expect(output).toContain('group: there is no user variable named "g"');
    expect(output).toContain("dest: this option is required");
  });

  test("accepts options that are not known yet", async () => {
    const step = { ...app, expression: "svc.port", tags: raw('[format("port=%s", build.ID)]'), dest: raw("build.ID") };
    expect(await validate(offline(step), 0)).not.toContain("Error");
  });

  if (!isModern) return;

  test("reports CUE errors in a data source", async () => {
    expect(await validate(block('data "cue-export" "x"', { dir: "broken" }), 1)).toMatch(conflict);
  });
});
