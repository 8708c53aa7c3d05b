name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: node:20-bookworm
      # The checks mount a small disk and give Slurm a host name of its own.
      options: --privileged --init
    env:
      # The folder of other people's matrices is not published with the repository.
      GOLOMB_CONFORMANCE: ''
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: bash .ci/run
      - name: Show the findings
        if: ${{ !cancelled() && hashFiles('report/summary.md') != '' }}
        # The summary page cannot link into report.html, so each link keeps only its text.
        run: |
          sed -E 's/\[((\\.|[^][\\])*)\]\(report\.html#[^)]*\)/\1/g' report/summary.md >> "$GITHUB_STEP_SUMMARY"

  # Windows and macOS count as untested until this job has passed on them.
  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - run: npm test
      - run: npm run reproduce
