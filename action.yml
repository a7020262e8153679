name: kstest
description: Checks that Kaitai Struct formats parse the same way in every target language.
branding:
  icon: check-square
  color: green

inputs:
  suite:
    description: The folder of the suite, or `--builtin` for kstest's own.
    default: .
  target:
    description: The targets or jobs to run, with commas between them. Missing toolchains and runtimes are installed.
    default: javascript,python
  runtime:
    description: Runtimes to test in place of the released ones, a `LANGUAGE=FOLDER` on each line.
    default: ''
  compiler:
    description: A compiler to test in place of the released one, as a path or a published version.
    default: ''
  baseline-runtime:
    description: What `runtime` is compared with, in the same form. The default is the released runtime.
    default: ''
  baseline-compiler:
    description: What `compiler` is compared with. The default is the released compiler.
    default: ''
  out:
    description: The folder for the results and the dashboard.
    default: test_out

outputs:
  site:
    description: The folder of the dashboard.
    value: ${{ inputs.out }}/site

runs:
  using: composite
  steps:
    # kstest runs on the runner's own Node. The `node` on the PATH is left alone, and runs the JavaScript tests.
    - name: Find the runner's Node
      id: node
      uses: actions/github-script@ed597411d8f924073f98dfc5c65a23a2325f34cd # v8.0.0
      with:
        script: core.setOutput('path', process.execPath)
    - name: Look for a built kstest
      id: tool
      shell: bash
      env:
        KSTEST_NODE: ${{ steps.node.outputs.path }}
        TARGET: ${{ inputs.target }}
      run: |
        "$KSTEST_NODE" "$GITHUB_ACTION_PATH/ci/actions/inspect-checkout.cjs" >> "$GITHUB_OUTPUT"
        # A cache key may hold no comma, and has a limited length.
        echo "targets=$(echo "$TARGET" | cksum | cut -d ' ' -f 1)" >> "$GITHUB_OUTPUT"

    # A release is built already. Any other commit builds itself once.
    - if: steps.tool.outputs.build-key
      id: build-cache
      uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: .kstest/tool
        key: ${{ steps.tool.outputs.build-key }}
    - name: Build kstest
      if: steps.tool.outputs.build-key && steps.build-cache.outputs.cache-hit != 'true'
      shell: bash
      env:
        KSTEST_NODE: ${{ steps.node.outputs.path }}
      run: bash "$GITHUB_ACTION_PATH/ci/actions/build.sh" .kstest/tool
    - if: steps.tool.outputs.build-key && steps.build-cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: .kstest/tool
        key: ${{ steps.tool.outputs.build-key }}

    - id: cache
      uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: .kstest/cache
        key: kstest-${{ runner.os }}-${{ runner.arch }}-${{ github.job }}-${{ strategy.job-index }}-${{ steps.tool.outputs.targets }}-${{ github.sha }}
        restore-keys: kstest-${{ runner.os }}-${{ runner.arch }}-${{ github.job }}-${{ strategy.job-index }}-${{ steps.tool.outputs.targets }}-
    - name: Run kstest
      shell: bash
      env:
        KSTEST_NODE: ${{ steps.node.outputs.path }}
        BUILD_KEY: ${{ steps.tool.outputs.build-key }}
        SUITE: ${{ inputs.suite }}
        TARGET: ${{ inputs.target }}
        RUNTIME: ${{ inputs.runtime }}
        COMPILER: ${{ inputs.compiler }}
        BASELINE_RUNTIME: ${{ inputs.baseline-runtime }}
        BASELINE_COMPILER: ${{ inputs.baseline-compiler }}
        OUT: ${{ inputs.out }}
        KSTEST_JOB_ID: ${{ job.check_run_id }}
      run: |
        if [ -z "$BUILD_KEY" ]; then tool=$GITHUB_ACTION_PATH; else tool=.kstest/tool; fi
        kstest() { "$KSTEST_NODE" "$tool/dist/ci/main.js" "$@"; }
        # Takes the runtimes, the compiler, and then flags for `run`.
        run_with() {
          local flags=("$SUITE" --target "$TARGET" --cache-dir .kstest/cache) line
          while read -r line; do [ -z "$line" ] || flags+=(--runtime "$line"); done <<< "$1"
          [ -z "$2" ] || flags+=(--compiler "$2")
          # If one target cannot be set up, the others still run, and the results say why it could not.
          kstest setup "${flags[@]}" --yes || [ $? -eq 3 ] || return 2
          kstest run "${flags[@]}" "${@:3}"
        }
        if [ -z "$RUNTIME$COMPILER" ]; then
          run_with '' '' --out "$OUT"
        else
          rm -rf .kstest/baseline
          # Exit status 1 says only that the baseline has failures of its own.
          KSTEST_BASELINE_RUN=1 run_with "$BASELINE_RUNTIME" "$BASELINE_COMPILER" --out .kstest/baseline || [ $? -eq 1 ]
          run_with "$RUNTIME" "$COMPILER" --out "$OUT" --baseline .kstest/baseline
        fi
    # actions/cache alone would save nothing after a failing test.
    - if: ${{ !cancelled() && steps.cache.outcome == 'success' && steps.cache.outputs.cache-hit != 'true' }}
      uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: .kstest/cache
        key: ${{ steps.cache.outputs.cache-primary-key }}
