# The built-in suite on the matrix in specs/kstest.yaml, and its status page.
name: Status

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: '17 4 * * 1'
  workflow_dispatch:
    inputs:
      target:
        description: Targets or jobs, with commas between them. Leave it empty for all.
        type: string

permissions: {}

# Only the run of a pull request is cancelled by a newer one. Every push publishes its results.
concurrency:
  group: status-${{ github.event.pull_request.number || github.run_id }}
  cancel-in-progress: true

jobs:
  conformance:
    name: Conformance
    uses: ./.github/workflows/conformance.yml # zizmor: ignore[self-repository] actionlint does not know the newer syntax.
    permissions:
      contents: write # For the results branch.
      pages: write # For the status page.
      id-token: write # For the status page.
    with:
      kstest-repository: ${{ github.repository }}
      kstest-ref: ${{ github.sha }}
      suite: specs
      target: ${{ inputs.target || '' }}
