import { compile } from "@cuekit/core/index.js";
import { InvalidArgumentError, Option } from "commander";
import { afterEach, describe, expect, test, vi } from "vitest";
import { applyConfig } from "../../src/commander/index.js";
import { declarePush, parse, pushTypes, quietProgram } from "./program.js";

afterEach(() => vi.unstubAllEnvs());

const push = (config, line, options) => parse(declarePush, { "a.yaml": config }, line, { ...pushTypes, ...options });
const withOptions = (options, config, line = "", more) =>
  parse((program) => options.map((option) => program.addOption(option)), { "a.yaml": config }, line, more);
const refusal = (...parts) => ({
  status: 1,
  options: undefined,
  err: expect.toSatisfy((text) => parts.every((part) => text.includes(part)), parts.join(" and ")),
});

describe("precedence", () => {
  test.each([
    ["push: {remote_url: a, max_tries: 0}", "push", { remoteUrl: "a", maxTries: 0 }],
    ["push: {remote_url: a, max_tries: 0}", "push --max-tries 5", { remoteUrl: "a", maxTries: 5 }],
    ["", "push --remote-url b", { remoteUrl: "b", maxTries: 3 }],
    ["push: {max_tries: 1}", "push --remote-url b", { remoteUrl: "b", maxTries: 1 }],
    ["{verbose: false, push: {remote_url: a}}", "push --verbose", { verbose: true, remoteUrl: "a", maxTries: 3 }],
  ])("`%s` with `%s`", async (config, line, expected) => {
    expect((await push(config, line)).options).toEqual(expected);
  });

  test("a mandatory option must come from somewhere", async () => {
    expect(await push("", "push")).toMatchObject(refusal("required option '--remote-url <url>' not specified"));
  });

  test("the command line, the environment, the config, the default", async () => {
    const sourced = async (config, line) => {
      const { program } = await withOptions([new Option("--zone <z>").env("SYNC_ZONE").default("d")], config, line);
      return [program.opts().zone, program.getOptionValueSource("zone")];
    };
    expect(await sourced("", "")).toEqual(["d", "default"]);
    expect(await sourced("zone: c", "")).toEqual(["c", "config"]);
    vi.stubEnv("SYNC_ZONE", "e");
    expect(await sourced("zone: c", "")).toEqual(["e", "env"]);
    expect(await sourced("zone: c", "--zone t")).toEqual(["t", "cli"]);
  });

  test("a typed list replaces that of the config", async () => {
    expect((await withOptions([new Option("--tag <t...>")], "tag: [a]", "--tag b")).options).toEqual({ tag: ["b"] });
  });

  test("a key implies what its flag does, and what a typed flag implies beats the config", async () => {
    const options = () => [new Option("--quiet").implies({ level: "off" }), new Option("--level <l>")];
    expect((await withOptions(options(), "quiet: true")).options.level).toBe("off");
    expect((await withOptions(options(), "level: info", "--quiet")).options.level).toBe("off");
  });

  test("false, zero, empty values, fractions and negative numbers count as set", async () => {
    const defaults = { "--on": true, "--n <n>": 1, "--s <s>": "x", "--l <l...>": ["x"], "--f <f>": 1, "--m <m>": 1 };
    const options = Object.entries(defaults).map(([flags, value]) => new Option(flags).default(value));
    const config = { on: false, n: 0, s: "", l: [], f: 0.5, m: -2 };
    expect((await withOptions(options, JSON.stringify(config))).options).toEqual(config);
  });
});

describe("names", () => {
  test("a negated option has the key of what it negates", async () => {
    expect((await withOptions([new Option("--no-color")], "color: false")).options).toEqual({ color: false });
    const pair = () => [new Option("--no-cache"), new Option("--cache <dir>")];
    expect((await withOptions(pair(), "cache: false")).options).toEqual({ cache: false });
    expect((await withOptions(pair(), "cache: /c")).options).toEqual({ cache: "/c" });
  });

  test("sections nest as commands do, under their names and not their aliases", async () => {
    const declare = (program) =>
      program.command("git-remote").option("--dry-run").command("set-url").alias("s").option("--push-url <u>");
    const files = { "a.yaml": "git_remote: {dry_run: true, set_url: {push_url: u}}" };
    expect((await parse(declare, files, "git-remote s")).options).toEqual({ dryRun: true, pushUrl: "u" });
  });

  test("an option belongs to the command that declares it", async () => {
    expect(await push("push: {verbose: true}", "push --verbose")).toMatchObject(
      refusal("push.verbose: field not allowed"),
    );
  });

  test("keys may be the names of CUE's types, or of an object's members", async () => {
    const options = [
      new Option("--string <s>"),
      new Option("--close"),
      new Option("--bool"),
      new Option("--2fa <c>"),
      new Option("--name <n>"),
    ];
    const config = { string: "s", close: true, bool: false, "2fa": "c", name: "n" };
    expect((await withOptions(options, JSON.stringify(config))).options).toEqual(config);
    expect(await withOptions([], "__proto__: {a: 1}")).toMatchObject(refusal("field not allowed"));
  });

  test("an option and a command may share a name", async () => {
    const declare = (program) => program.option("--watch").command("watch").option("--every <s>");
    expect((await parse(declare, { "a.yaml": "watch: true" }, "watch")).options).toEqual({ watch: true });
    expect((await parse(declare, { "a.yaml": "watch: {every: 1s}" }, "watch")).options).toEqual({ every: "1s" });
  });

  test("a hidden option has a key, and help, version and --config have none", async () => {
    expect((await withOptions([new Option("--debug").hideHelp()], "debug: true")).options).toEqual({ debug: true });
    const { err } = await parse(
      (program) => program.version("1"),
      { "a.yaml": "{help: true, version: true, config: [x]}" },
      "",
    );
    expect(err.match(/field not allowed/g)).toHaveLength(3);
  });
});

describe("types", () => {
  const tagged = (text, previous) => `${previous ?? ""}<${typeof text} ${text}>`;

  test.each([
    [() => new Option("--x"), "true", true, "yes"],
    [() => new Option("--x <x>"), "a", "a", "1"],
    [() => new Option("--x <x>").choices(["a", 'b"']), 'b"', 'b"', "c"],
    [() => new Option("--x <x...>"), "[a, b]", ["a", "b"], "a"],
    [() => new Option("--x <x...>").choices(["a", "b"]).default(["b"]), "[a]", ["a"], "[c]"],
    [() => new Option("--x <x>").default(1), "2.5", 2.5, '"2"'],
    [() => new Option("--x <x>").argParser(tagged), "9007199254740993", "<string 9007199254740993>", "true"],
    [() => new Option("--x <x>").argParser(tagged), "a", "<string a>", "[a]"],
    [() => new Option("--x <x...>").argParser(tagged), "[a, 1]", "<string a><string 1>", "[true]"],
    [() => new Option("--x").default(0).argParser((_, count) => count + 1), "true", 1, "1"],
  ])("option %# takes one value and refuses another", async (option, good, expected, bad) => {
    expect((await withOptions([option()], `x: ${good}`)).options).toEqual({ x: expected });
    expect(await withOptions([option()], `x: ${bad}`)).toMatchObject(refusal("config: x", "@/a.yaml:1:"));
  });

  test("the program's own type can use the standard library", async () => {
    const typed = (config) =>
      withOptions([new Option("--strings <s>")], config, "", { types: { strings: "strings.MinRunes(2)" } });
    expect((await typed("strings: ab")).options).toEqual({ strings: "ab" });
    expect(await typed("strings: a")).toMatchObject(refusal("MinRunes"));
    expect(await push("push: {max_tries: 1.5}", "")).toMatchObject(refusal("push.max_tries: conflicting values"));
  });

  test("a broken type is thrown at the program, and not shown to its user", async () => {
    await expect(push("", "", { types: { "push.max_trys": "int" } })).rejects.toThrow('did you mean "push.max_tries"?');
    await expect(push("", "", { types: { verbose: "bool |" } })).rejects.toThrow("<type of verbose>");
  });

  test("what the parser refuses is an error at the key", async () => {
    const option = new Option("--port <p>").argParser(() => {
      throw new InvalidArgumentError("Not a port.");
    });
    expect(await withOptions([option], "\nport: x")).toMatchObject(
      refusal('port: invalid value "x" for --port: Not a port.', "@/a.yaml:2:"),
    );
  });
});

describe("several files", () => {
  test("equal values agree, and different ones are an error that names both files", async () => {
    const files = { "a.yaml": "verbose: true", "b.json": '{"verbose": true}' };
    expect((await parse(declarePush, files, "")).options).toEqual({ verbose: true });
    expect(await parse(declarePush, { ...files, "b.json": '{"verbose": false}' }, "--verbose")).toMatchObject(
      refusal("verbose: conflicting values", "@/a.yaml:1:", "@/b.json:1:"),
    );
  });

  test("CUE adds constraints and defaults, and a constraint alone sets nothing", async () => {
    const rules = { "rules.cue": 'push: {remote_url: *"d" | string, max_tries: <10}' };
    expect((await parse(declarePush, rules, "push")).options).toEqual({ remoteUrl: "d", maxTries: 3 });
    expect((await parse(declarePush, { ...rules, "a.yaml": "push: {remote_url: a}" }, "push")).options.remoteUrl).toBe(
      "a",
    );
    expect(await parse(declarePush, { ...rules, "a.yaml": "push: {max_tries: 10}" }, "push")).toMatchObject(
      refusal("out of bound <10"),
    );
  });

  test("an expression that cannot be computed is an error", async () => {
    const files = { "a.cue": '_n: int, push: {remote_url: "a", max_tries: _n + 1}' };
    expect(await parse(declarePush, files, "push")).toMatchObject(refusal("push.max_tries"));
  });
});

describe("unknown keys", () => {
  test.each(["", "push --remote-url b"])("are errors in every section, with `%s`", async (line) => {
    const { err, ...result } = await push("push: {max_trys: 0}", line);
    expect(result).toMatchObject({ status: 1, options: undefined });
    expect(err).toBe(`error: invalid config: push.max_trys: field not allowed
    @/a.yaml:1:18
    hint: keys must match the flags, with _ in place of -; did you mean max_tries?
`);
  });

  test.each([
    [true, "{x: 1, push: {y: {z: 1}}}", "push: {max_tries: a}"],
    [["push"], "push: {y: {z: 1}}", "x: 1"],
    [["push"], "push: {y: 1}", "push: {max_tries: a}"],
    [["x"], "x: {y: {z: 1}}", "push: {x: 1}"],
    [["push.x"], "push: {x: {y: 1}}", "push: {y: 1}"],
    [["x.y", "x.z"], "x: {y: {a: 1}, z: 1}", "x: {w: 1}"],
  ])("%j allows `%s`, but not `%s`", async (allowUnknown, good, bad) => {
    expect(await push(good, "", { allowUnknown })).toMatchObject({ status: 0, err: "" });
    expect(await push(bad, "", { allowUnknown })).toMatchObject(refusal("invalid config"));
  });

  test("do not stand in the way of help", async () => {
    expect(await push("x: 1", "push --help")).toMatchObject({
      status: 0,
      out: expect.stringContaining("Usage: sync push"),
    });
  });
});

describe("a value that is already loaded", () => {
  test("reaches a program without an action", () => {
    const program = applyConfig(quietProgram().requiredOption("--zone <z>"), compile('zone: "a"'));
    expect(program.parse([], { from: "user" }).opts()).toEqual({ zone: "a" });
  });

  test("reaches commands that are added later, at each parse", async () => {
    const program = applyConfig(quietProgram(), compile('push: remote_url: "a"'));
    declarePush(program);
    const urls = [];
    program.commands[0].action(async ({ remoteUrl }) => urls.push(remoteUrl));
    for (const words of [["push"], ["push", "--remote-url", "b"], ["push"]])
      await program.parseAsync(words, { from: "user" });
    expect(urls).toEqual(["a", "b", "a"]);
  });
});
