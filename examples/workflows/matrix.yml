name: Deploy
on:
  workflow_dispatch:
    inputs:
      stage:
        type: choice
        options: [staging, prod, none]

jobs:
  plan:
    runs-on: ubuntu-latest
    outputs:
      targets: ${{ steps.cue.outputs.json }}
      count: ${{ steps.cue.outputs.count }}
    steps:
      - uses: actions/checkout@v5
      - id: cue
        uses: ./
        with:
          dir: examples/workflows/deploy
          expression: targets
          values: ${{ toJSON(inputs) }}

  deploy:
    needs: plan
    # An empty matrix is an error, and not a job that is skipped.
    if: needs.plan.outputs.count != '0'
    runs-on: ubuntu-latest
    strategy:
      matrix:
        target: ${{ fromJSON(needs.plan.outputs.targets) }}
    steps:
      - run: echo "Deploying to $URL"
        env:
          URL: ${{ matrix.target.url }}
