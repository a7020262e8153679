# kstest's own checks.
name: Checks

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
  workflow_call:

permissions: {}

concurrency:
  group: checks-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    name: Linux, in full
    runs-on: ubuntu-24.04
    # .ci/run installs Debian's packages.
    container:
      image: node:20-bookworm # zizmor: ignore[unpinned-images] The tag follows Debian's security updates.
      # The tests under act make network and mount namespaces, and Docker's AppArmor profile forbids every mount.
      # Other tests kill processes, which something must then reap.
      options: --init --cap-add SYS_ADMIN --cap-add NET_ADMIN --security-opt apparmor=unconfined
    timeout-minutes: 60
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      # Debian's Go is too old to build actionlint.
      - uses: actions/setup-go@4a3601121dd01d1626a1e23e37211e3254c1c06c # v6.4.0
        with:
          go-version: stable
          cache: false
      - uses: actions/cache@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          path: |
            ~/.npm
            ~/.cache
            ~/.m2
          key: checks-${{ hashFiles('package-lock.json', '.ci/*') }}
      - name: Run every check
        # The checkout belongs to another user than the container's root, so git would refuse to clone it.
        run: |
          git config --global --add safe.directory '*'
          .ci/run
        env:
          # Kaitai's public suite and reports are no part of this repository, so a hosted runner does not have them.
          KSTEST_WITHOUT_SHARED: 1

  portable:
    name: JavaScript and Python on ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-latest, windows-latest]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - uses: actions/setup-node@53b83947a5a98c8d113130e565377fae1a50d02f # v6.3.0
        with:
          node-version: 20
          package-manager-cache: false
      - uses: actions/setup-python@a309ff8b426b58ec0e2a45f0f869d46889d02405 # v6.2.0
        with:
          python-version: '3.12'
      - uses: ./ # zizmor: ignore[self-repository] actionlint does not know the newer syntax.
        with:
          suite: specs
          target: javascript,python
