name: Drift
on: pull_request

jobs:
  drift:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: ./
        with:
          working-directory: examples/workflows
          dir: deploy
          expression: files
          tree: true
          dest: stages
          check: true
