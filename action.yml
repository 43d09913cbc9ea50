name: cuekit
description: Render, validate or check the formatting of CUE, with no set-up step and no download.
branding:
  icon: check-square
  color: blue

inputs:
  command:
    description: "`render`, `vet` or `fmt`."
    default: render
  working-directory:
    description: The folder that every other path starts from, relative to the workspace.
    default: .
  dir:
    description: The package's folder; for `vet` and `fmt` also a pattern such as `./...`.
  module:
    description: The module's root folder, or its path. By default the nearest `cue.mod` at or above `dir`.
  package:
    description: The package's name, if its folder holds several.
  files:
    description: CUE and data files, a path or glob on each line. A line that starts with `!` excludes.
  expression:
    description: What to render, as for `cue export -e`. By default the whole package.
  tags:
    description: A `key=value` or a bare name on each line, as for `-t`.
  inject-vars:
    description: Set the tags that name a system variable, as `-T` does.
    default: "false"
  values:
    description: JSON or YAML to unify at the top level, such as the result of `toJSON(inputs)`.
  fill-required:
    description: For `render`, let a required field with a single possible value act as a regular field.
    default: "false"
  serialize:
    description: "`json`, `yaml` or `toml`, for a struct or list."
  dest:
    description: The file to write, or with `tree` the folder.
  file-mode:
    description: Octal permissions of the files, in quotes, such as `"0640"`.
  tree:
    description: The value is a struct from relative paths to contents.
    default: "false"
  check:
    description: Write nothing, and fail with a diff if `dest` is out of date.
    default: "false"
  outputs:
    description: Make each top-level field of the value an output.
    default: "false"
  env:
    description: Make each top-level field of the value an environment variable of later steps.
    default: "false"
  schema:
    description: For `vet`, the expression that data files must satisfy, such as `#Service`. By default the whole package.
  concrete:
    description: For `vet` without data files, require concrete values, as `cue vet -c` does.
    default: "false"
  engine:
    description: "`cuekit`, or `cue` to hand the request to the official program on the PATH."
    default: cuekit
  registry-token:
    description: A bearer token for the module registry.

outputs:
  result:
    description: The rendered text; JSON for a struct or list without `serialize`. Empty for a tree.
  json:
    description: The value as one line of JSON, for `fromJSON`.
  count:
    description: The number of items of a list or struct. Empty for other values.
  paths:
    description: The files of `dest`, one on each line, from the root of the repository.
  changed:
    description: "`true` if any of them was written or is out of date, and otherwise `false`."

runs:
  using: node24
  main: packages/action/bundle/index.cjs
