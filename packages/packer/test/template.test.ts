// The forms that a template may take, and where its CUE may come from.
import { chmodSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { moduleFile, startRegistry, testWithCue } from "../../../test/support/registry.js";
import { block, raw, template } from "./support/hcl.js";
import { describeFile, Machine } from "./support/machine.js";
import { describeEachPacker } from "./support/packers.js";
import { app, outputOf, Project, repository, svcJson } from "./support/project.js";

const proxyToml = (region) =>
  `listen = 8443\nregion = '${region}'\nupstreams = ['${region}-a.internal:8080', '${region}-b.internal:8080']\n`;

/** Its container is this computer. */
const dockerStandIn = `#!/bin/sh
case $1 in
  -v) echo "Docker version 24.0.0" ;;
  run) echo container ;;
  exec) until [ "$1" = container ]; do shift; done; shift; exec "$@" ;;
  cp) exec tar -xf - -C "\${3#container:}" ;;
esac
`;

/** The one sample of the manual that holds a text, with the project's folder standing for the machine's root. */
function sample(project: Project, text: string) {
  const page = readFileSync(join(repository, "docs/packer.md"), "utf8");
  const samples = [...page.matchAll(/^```(?:hcl|json)\n(.*?)^```/gms)].filter(([, code]) => code.includes(text));
  expect(samples).toHaveLength(1);
  return samples[0][1].replaceAll('"/etc', `"${project.folder}/etc`);
}

describeEachPacker(Machine.needs, ({ program, isModern, hasDocker }) => {
  const machine = Machine.forSuite();
  const onMachine = (...steps) => template({ one: machine.login() }, steps);

  function exampleProject(options = {}) {
    const project = new Project(program, options);
    cpSync(join(repository, "examples/packer"), project.folder, { recursive: true });
    return project;
  }

  test("the example builds", async () => {
    const project = exampleProject();
    const { port, key, users } = machine;
    const variables = { host: "127.0.0.1", port, user: users.sudoer, key, root: project.folder };
    const flags = Object.entries(variables).flatMap(([name, value]) => ["-var", `${name}=${value}`]);
    await outputOf(project.start("build", ...flags, "image.pkr.hcl"), 0);
    expect(project.read("etc/proxy/proxy.toml")).toBe(proxyToml("eu"));
    expect(describeFile(project.path("etc/proxy/proxy.toml"))).toBe("640 root:daemon");
    expect(project.read("etc/systemd/system/proxy.service")).toContain("Description=Edge proxy for eu\n");
    expect(describeFile(project.path("etc/proxy/limits.yaml"))).toBe("600 root:root");
  });

  test("the manual's provisioners build", async () => {
    const project = exampleProject();
    await project.build(onMachine(sample(project, 'package    = "proxy"'), sample(project, "jsonencode")));
    expect(project.read("etc/proxy/proxy.toml")).toBe(proxyToml("eu"));
    expect(project.read("etc/systemd/system/proxy.service")).toContain("Description=Edge proxy for us\n");
  });

  test("a JSON template takes the same options, with variables and overrides", async () => {
    const project = exampleProject();
    const step = { type: "cue-export", ...app };
    await project.build({
      variables: { region: "us" },
      builders: [{ type: "null", name: "one", ...machine.login() }],
      provisioners: [
        JSON.parse(sample(project, '"type"')),
        { ...step, expression: "svc.port", tags: "port=90", dest: "{{template_dir}}/{{ build_name }}" },
        { ...step, expression: '"{{ build `Host` }}"', dest: "{{pwd}}/host", override: { one: { file_mode: 600 } } },
      ],
    });
    expect(project.read("etc/proxy/proxy.toml")).toBe(proxyToml("us"));
    expect(project.read("one")).toBe("90\n");
    expect([project.read("host"), describeFile(project.path("host"))]).toEqual(["127.0.0.1", "600 root:root"]);
  });

  test.runIf(hasDocker)("it works through the Docker builder, which runs one command at a time", async () => {
    const project = new Project(program);
    project.write({ "bin/docker": dockerStandIn });
    chmodSync(project.path("bin/docker"), 0o755);
    project.env.PATH = `${project.path("bin")}:${project.env.PATH}`;
    const step = { ...app, expression: "site", tree: true, dest: project.path("a $b") };
    await project.build(template({ one: { image: "none", pull: false, discard: true } }, [step], "docker"));
    expect([project.read("a $b/keys/svc"), describeFile(project.path("a $b/keys/svc"))]).toEqual([
      svcJson,
      "600 daemon:daemon",
    ]);
    expect(project.leftovers()).toEqual([]);
  });

  testWithCue("modules are fetched from a registry, for either engine", async () => {
    const registry = await startRegistry({
      "lib.test/ports@v0.1.0": { files: { "ports.cue": "package ports\nweb: 443\n" } },
    });
    onTestFinished(registry.stop);
    const project = new Project(program, { env: registry.env });
    project.write({
      "cue.mod/module.cue": moduleFile("example.test/image@v0", ["lib.test/ports@v0.1.0"]),
      "site/site.cue": 'package site\nimport "lib.test/ports@v0"\nport: ports.web\n',
    });
    const step = { dir: "site", serialize: "yaml" };
    await project.build(onMachine({ ...step, dest: project.path("ours") }));
    await project.build(onMachine({ ...step, engine: "cue", dest: project.path("official") }));
    expect([project.read("ours"), project.read("official")]).toEqual(["port: 443\n", "port: 443\n"]);
  });

  if (!isModern) return;

  test("a template for the Go plugin builds unchanged", async () => {
    const project = new Project(program, { flags: ["--source", "github.com/dontlaugh/cue"] });
    const step = { module: ".", dir: ".", package: "hello", expression: "world", dest: project.path("some-file") };
    project.write({ "hello.cue": "package hello\nworld: 'hi'\n" });
    await project.build(sample(project, "required_plugins") + onMachine(step));
    expect(project.read("some-file")).toBe("hi");
  });

  test("the data source gives values to the template", async () => {
    const project = exampleProject();
    const data = [
      sample(project, 'data "cue-export"'),
      block('data "cue-export" "svc"', { ...app, expression: "svc", tags: ["port=90"] }),
      block('data "cue-export" "yaml"', { ...app, expression: "svc", serialize: "yaml" }),
      block('data "cue-export" "binary"', { ...app, expression: "binary" }),
      block('data "cue-export" "tags"', { ...app, expression: '["os=plan9"]' }),
    ];
    const got = "[data.cue-export.svc, data.cue-export.yaml, data.cue-export.binary, local.port]";
    const text = onMachine(
      {
        ...app,
        values: raw(`jsonencode({got = ${got}})`),
        expression: "got",
        serialize: "json",
        dest: project.path("got"),
      },
      { ...app, tags: raw("jsondecode(data.cue-export.tags.json)"), expression: "os", dest: project.path("os") },
    );
    await project.build(data.join("") + text);
    const [svc, yaml, binary, port] = JSON.parse(project.read("got"));
    expect([JSON.parse(svc.json), svc.content]).toEqual([{ port: 90, name: "api" }, svc.json]);
    expect([yaml.json, yaml.content]).toEqual([svcJson, "port: 8080\nname: api\n"]);
    expect(binary).toEqual({ json: '"AP8NCg=="\n', content: "", content_base64: "AP8NCg==" });
    expect([port, project.read("os")]).toEqual([8443, "plan9"]);

    // Here the results are not known yet, which must not count against the provisioners.
    await outputOf(project.startOn("validate", data.join("") + text), 0);
  });
});
