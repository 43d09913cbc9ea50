name: CI
"on":
  push:
    branches:
      - main
  pull_request: {}
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: "20"
          package-manager-cache: false
      - name: Tests, linter, types and the Action's bundle
        run: .ci/run
  cue:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - name: This workflow is what ci.cue renders
        uses: ./
        with:
          files: .github/ci.cue
          serialize: yaml
          dest: .github/workflows/ci.yml
          check: true
      - name: The CUE is formatted
        uses: ./
        with:
          command: fmt
          files: |-
            .github/*.cue
            examples/**/*.cue
