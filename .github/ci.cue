// The source of workflows/ci.yml. After a change, run `npm run build:workflow`.
name: "CI"

on: {
	push: branches: ["main"]
	pull_request: {}
}

permissions: contents: "read"

_checkout: uses: "actions/checkout@v5"

jobs: [_]: "runs-on": "ubuntu-24.04"

jobs: test: steps: [
	_checkout,
	{uses: "actions/setup-node@v5", with: {"node-version": "20", "package-manager-cache": false}},
	{name: "Tests, linter, types and the Action's bundle", run: ".ci/run"},
]

jobs: cue: steps: [
	_checkout,
	{
		name: "This workflow is what ci.cue renders"
		uses: "./"
		with: {
			files:     ".github/ci.cue"
			serialize: "yaml"
			dest:      ".github/workflows/ci.yml"
			check:     true
		}
	},
	{
		name: "The CUE is formatted"
		uses: "./"
		with: {
			command: "fmt"
			files: """
				.github/*.cue
				examples/**/*.cue
				"""
		}
	},
]
