name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 45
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
      - run: bash .ci/run
