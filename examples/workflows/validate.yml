name: Validate
on: pull_request

jobs:
  validate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: ./
        with:
          command: vet
          working-directory: examples/workflows
          dir: deploy
          schema: "#Service"
          files: services/*.{yaml,json}
