# Runs a suite across the matrix in its kstest.yaml: plan, compile, run, merge, compare, publish, deploy.
# docs/ci.md says how to call it.
#
# kstest runs on the runner's own Node, `KSTEST_NODE`, which every runner and container has. The `node` on the PATH
# belongs to the JavaScript job under test.
name: Conformance

on:
  workflow_call:
    inputs:
      kstest-repository:
        description: The repository that holds this workflow, as OWNER/NAME.
        type: string
        required: true
      kstest-ref:
        description: The tag or commit of kstest to run.
        type: string
        required: true
      suite:
        description: The folder of the suite.
        type: string
        default: .
      target:
        description: Run these targets or jobs, with commas between them, whatever has changed.
        type: string
        default: ''
      compiled:
        description: A folder of the repository with formats that are already compiled, to use in place of a compiler.
        type: string
        default: ''
      fail-on:
        description: '`unexpected` verdicts, or only a `regression` against the base branch.'
        type: string
        default: unexpected
      pages:
        description: Deploy the dashboard of the default branch to GitHub Pages.
        type: boolean
        default: true

permissions: {}

defaults:
  run:
    shell: bash

env:
  KSTEST: .kstest/tool/dist/ci/main.js
  SUITE: ${{ inputs.suite }}
  RESULTS_BRANCH: kstest-results/${{ github.base_ref || github.ref_name }}

jobs:
  plan:
    name: Plan
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: read
    outputs:
      matrix: ${{ steps.matrix.outputs.matrix }}
      jobs: ${{ steps.matrix.outputs.jobs }}
      precompiled: ${{ steps.matrix.outputs.precompiled }}
      baseline: ${{ steps.baseline.outputs.folder }}
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          fetch-depth: 0
          submodules: recursive
          persist-credentials: false
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          repository: ${{ inputs.kstest-repository }}
          ref: ${{ inputs.kstest-ref }}
          path: .kstest/source
          persist-credentials: false
      - name: Find the runner's Node
        uses: actions/github-script@ed597411d8f924073f98dfc5c65a23a2325f34cd # v8.0.0
        with:
          script: core.exportVariable('KSTEST_NODE', process.execPath)
      - name: Look for a built kstest
        id: tool
        run: |
          "$KSTEST_NODE" .kstest/source/ci/actions/inspect-checkout.cjs >> "$GITHUB_OUTPUT"
      - if: steps.tool.outputs.build-key
        id: build-cache
        uses: actions/cache@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          path: .kstest/tool
          key: ${{ steps.tool.outputs.build-key }}
      - name: Build kstest, unless this is a release
        if: steps.build-cache.outputs.cache-hit != 'true'
        env:
          BUILD_KEY: ${{ steps.tool.outputs.build-key }}
        run: |
          if [ -z "$BUILD_KEY" ]; then
            mv .kstest/source .kstest/tool
          else
            bash .kstest/source/ci/actions/build.sh .kstest/tool
          fi
      - name: Fetch the results of the base branch
        id: baseline
        env:
          GITHUB_TOKEN: ${{ github.token }}
          QUEUE_BASE: ${{ github.event.merge_group.base_ref }}
        run: |
          [ -z "$QUEUE_BASE" ] || RESULTS_BRANCH="kstest-results/${QUEUE_BASE#refs/heads/}"
          "$KSTEST_NODE" "$KSTEST" ci baseline --branch "$RESULTS_BRANCH" --out .kstest/baseline
      - name: Choose the jobs
        id: matrix
        env:
          TARGET: ${{ inputs.target }}
          SINCE: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
          BASELINE: ${{ steps.baseline.outputs.folder }}
          PUBLISHED: ${{ github.event_name == 'push' && steps.baseline.outputs.folder || '' }}
        # Until results are published, every job runs.
        run: |
          if [ -n "$TARGET" ] || [ -z "$BASELINE" ]; then SINCE=; fi
          "$KSTEST_NODE" "$KSTEST" ci matrix "$SUITE" ${TARGET:+--target "$TARGET"} ${SINCE:+--since "$SINCE"} \
            ${PUBLISHED:+--published "$PUBLISHED"}
      # An artifact of many small files is slow, and loses their modes.
      - name: Pack kstest and the baseline
        run: tar -czf kstest.tgz --exclude=.git --exclude=.bin --exclude=.kstest/source .kstest
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: kstest-tool
          path: kstest.tgz
          overwrite: true
          # GitHub allows a rerun of failed jobs for 30 days, and they need this.
          retention-days: 30

  compile:
    name: Compile
    needs: plan
    if: needs.plan.outputs.precompiled != '' && inputs.compiled == ''
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          submodules: recursive
          persist-credentials: false
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: kstest-tool
      - name: Unpack kstest
        uses: actions/github-script@ed597411d8f924073f98dfc5c65a23a2325f34cd # v8.0.0
        with:
          script: |
            core.exportVariable('KSTEST_NODE', process.execPath);
            await exec.exec('tar', ['-xzf', 'kstest.tgz']);
      - uses: actions/cache@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          path: .kstest/cache
          key: kstest-compile-${{ github.sha }}
          restore-keys: kstest-compile-
      - name: Compile the formats once
        env:
          JOBS: ${{ needs.plan.outputs.precompiled }}
        # A format that the compiler rejects gets its verdict in each job.
        run: |
          "$KSTEST_NODE" "$KSTEST" compile "$SUITE" --target "$JOBS" --allow-errors --cache-dir .kstest/cache --out .kstest/compiled
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: kstest-compiled
          path: .kstest/compiled
          include-hidden-files: true
          overwrite: true
          retention-days: 30

  run:
    name: ${{ matrix.name }}
    needs: [plan, compile]
    # GitHub refuses a matrix with no entries. If Compile failed, each job compiles for itself, so that one target
    # without a compiler does not stop the others.
    if: ${{ !cancelled() && needs.plan.result == 'success' && needs.plan.outputs.jobs != '' }}
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.plan.outputs.matrix) }}
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }} # zizmor: ignore[unpinned-images] The suite's kstest.yaml names the image.
    timeout-minutes: 60
    permissions:
      contents: read
    env:
      JOB: ${{ matrix.job }}
      COMPILED: ${{ matrix.precompiled && (needs.compile.result == 'success' && '.kstest/compiled' || inputs.compiled) || '' }}
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        env:
          # Git on Windows would change the line ends of a sample that looks like text.
          GIT_CONFIG_PARAMETERS: "'core.autocrlf=false' 'core.eol=lf'"
        with:
          submodules: recursive
          persist-credentials: false
      - if: matrix.toolchain && matrix.language == 'javascript'
        uses: actions/setup-node@53b83947a5a98c8d113130e565377fae1a50d02f # v6.3.0
        with:
          node-version: ${{ matrix.toolchain }}
          package-manager-cache: false
      - if: matrix.toolchain && (matrix.language == 'python' || matrix.language == 'construct')
        uses: actions/setup-python@a309ff8b426b58ec0e2a45f0f869d46889d02405 # v6.2.0
        with:
          python-version: ${{ matrix.toolchain }}
      - if: matrix.toolchain && matrix.language == 'java'
        uses: actions/setup-java@be666c2fcd27ec809703dec50e508c2fdc7f6654 # v5.2.0
        with:
          distribution: temurin
          java-version: ${{ matrix.toolchain }}
      - if: matrix.toolchain && matrix.language == 'go'
        uses: actions/setup-go@4a3601121dd01d1626a1e23e37211e3254c1c06c # v6.4.0
        with:
          go-version: ${{ matrix.toolchain }}
          cache: false
      - name: Refuse a toolchain version that this workflow cannot install
        if: matrix.toolchain && !contains(fromJSON('["javascript", "python", "construct", "java", "go"]'), matrix.language)
        run: echo "$JOB cannot be given a toolchain version. Give it a container or tools in kstest.yaml." && exit 2
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: kstest-tool
      - name: Unpack kstest
        uses: actions/github-script@ed597411d8f924073f98dfc5c65a23a2325f34cd # v8.0.0
        with:
          script: |
            core.exportVariable('KSTEST_NODE', process.execPath);
            await exec.exec('tar', ['-xzf', 'kstest.tgz']);
      - if: matrix.precompiled && needs.compile.result == 'success'
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: kstest-compiled
          path: .kstest/compiled
      - id: cache
        uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          path: .kstest/cache
          key: kstest-run-${{ matrix.name }}-at-${{ github.sha }}
          restore-keys: kstest-run-${{ matrix.name }}-at-
      - name: Install the toolchain and the runtime
        run: |
          "$KSTEST_NODE" "$KSTEST" setup "$SUITE" --target "$JOB" --cache-dir .kstest/cache --yes ${COMPILED:+--compiled "$COMPILED"}
      # It runs after a failed setup too, so that the results say why the job cannot run.
      - name: Run the tests
        if: ${{ !cancelled() && steps.cache.outcome == 'success' }}
        env:
          SHARD: ${{ matrix.shard }}
          BASELINE: ${{ inputs.fail-on == 'regression' && needs.plan.outputs.baseline || '' }}
          KSTEST_JOB_ID: ${{ job.check_run_id }}
        run: >-
          "$KSTEST_NODE" "$KSTEST" run "$SUITE" --target "$JOB" --shard "$SHARD" ${COMPILED:+--compiled "$COMPILED"}
          --cache-dir .kstest/cache --out .kstest/out ${BASELINE:+--baseline "$BASELINE"}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: kstest-results-${{ matrix.name }}
          path: .kstest/out/${{ matrix.job }}
          include-hidden-files: true
          overwrite: true
      # actions/cache alone would save nothing after a failing test.
      - if: ${{ !cancelled() && steps.cache.outcome == 'success' && steps.cache.outputs.cache-hit != 'true' }}
        uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          path: .kstest/cache
          key: ${{ steps.cache.outputs.cache-primary-key }}

  report:
    name: Merge and compare
    needs: [plan, run]
    if: ${{ !cancelled() && needs.plan.result == 'success' && needs.plan.outputs.jobs != '' }}
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions: {}
    env:
      JOBS: ${{ needs.plan.outputs.jobs }}
      BASELINE: ${{ needs.plan.outputs.baseline }}
    steps:
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: kstest-tool
      - name: Unpack kstest
        uses: actions/github-script@ed597411d8f924073f98dfc5c65a23a2325f34cd # v8.0.0
        with:
          script: |
            core.exportVariable('KSTEST_NODE', process.execPath);
            await exec.exec('tar', ['-xzf', 'kstest.tgz']);
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: kstest-results-*
          path: parts
      - name: Merge the shards
        run: |
          "$KSTEST_NODE" "$KSTEST" merge parts --expect "$JOBS" --out results
      - name: Compare with the base branch
        if: ${{ !cancelled() && env.BASELINE != '' }}
        # The jobs of the matrix decide whether the run is green. This step only reports.
        continue-on-error: true
        run: |
          "$KSTEST_NODE" "$KSTEST" compare "$BASELINE" results
      - name: Build the dashboard of this run
        if: ${{ !cancelled() }}
        run: |
          "$KSTEST_NODE" "$KSTEST" report results --out site ${BASELINE:+--baseline "$BASELINE"}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: kstest-dashboard
          path: site
          overwrite: true

  # The one job that can write. It checks nothing out, and runs none of the suite's code.
  publish:
    name: Publish
    needs: [plan, run]
    if: >-
      !cancelled() && needs.plan.result == 'success' && needs.plan.outputs.jobs != ''
      && contains(fromJSON('["push", "schedule", "workflow_dispatch"]'), github.event_name)
      && github.ref_type == 'branch' && !github.event.repository.fork
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write # To replace the commit of the results branch.
    steps:
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: kstest-tool
      - name: Unpack kstest
        uses: actions/github-script@ed597411d8f924073f98dfc5c65a23a2325f34cd # v8.0.0
        with:
          script: |
            core.exportVariable('KSTEST_NODE', process.execPath);
            await exec.exec('tar', ['-xzf', 'kstest.tgz']);
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: kstest-results-*
          path: parts
      - name: Add the results to the history
        env:
          JOBS: ${{ needs.plan.outputs.jobs }}
          GITHUB_TOKEN: ${{ github.token }}
        run: >-
          "$KSTEST_NODE" "$KSTEST" ci publish parts --expect "$JOBS" --remote "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
          --branch "$RESULTS_BRANCH"

  # It builds the site from the newest commit of the results branch. So it does not matter in which order two runs get
  # here, or that GitHub cancels a waiting job when a third arrives: the last one deploys every publication.
  deploy:
    name: Deploy to Pages
    needs: publish
    if: >-
      !cancelled() && needs.publish.result == 'success' && inputs.pages
      && github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    concurrency: kstest-pages
    permissions:
      contents: read
      pages: write # To deploy.
      id-token: write # For Pages to check where the deployment comes from.
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.url }}
    steps:
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: kstest-tool
      - name: Unpack kstest
        uses: actions/github-script@ed597411d8f924073f98dfc5c65a23a2325f34cd # v8.0.0
        with:
          script: |
            core.exportVariable('KSTEST_NODE', process.execPath);
            await exec.exec('tar', ['-xzf', 'kstest.tgz']);
      - name: Build the site
        id: site
        env:
          GITHUB_TOKEN: ${{ github.token }}
        run: |
          "$KSTEST_NODE" "$KSTEST" ci publish --remote "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" --branch "$RESULTS_BRANCH" --site site
      - id: upload
        uses: actions/upload-pages-artifact@fc324d3547104276b827a68afc52ff2a11cc49c9 # v5.0.0
        with:
          # A rerun cannot replace this artifact, so each attempt has its own.
          name: kstest-pages-${{ github.run_attempt }}
          path: site
      # actions/deploy-pages would leave the old site on a second run of one commit: see ci/publish/pages.ts.
      - name: Deploy the site
        id: deploy
        env:
          GITHUB_TOKEN: ${{ github.token }}
          ARTIFACT: ${{ steps.upload.outputs.artifact_id }}
          COMMIT: ${{ steps.site.outputs.commit }}
        run: |
          "$KSTEST_NODE" "$KSTEST" ci deploy --artifact "$ARTIFACT" --commit "$COMMIT"
