# Makes a release from a tag such as `release/v0.2.0`. docs/releasing.md has the steps.
#
# The tags that users name, `v0.2.0` and `v0`, go on a new commit that adds the built kstest to the tagged one.
name: Release

on:
  push:
    tags: ['release/v[0-9]+.[0-9]+.[0-9]+']

permissions: {}

concurrency: release

defaults:
  run:
    shell: bash

jobs:
  checks:
    name: Checks
    uses: ./.github/workflows/checks.yml # zizmor: ignore[self-repository] actionlint does not know the newer syntax.
    permissions:
      contents: read

  # The only job that runs the code of dependencies. It can write nothing, and uses no cache.
  build:
    name: Build
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: false
      - name: Check the version
        run: |
          version=$(node --print "require('./package.json').version")
          if [ "$GITHUB_REF" != "refs/tags/release/v$version" ]; then
            echo "::error::The tag is ${GITHUB_REF#refs/tags/}, but package.json has the version $version." && exit 1
          fi
          grep -qxF "## $version" CHANGELOG.md || { echo "::error::CHANGELOG.md has no section for $version." && exit 1; }
      - name: Build the package and the action
        # npm accepts provenance only for a package that names the repository it was built in.
        run: |
          npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
          mkdir "$RUNNER_TEMP/release"
          bash ci/actions/build.sh .kstest/tool "$RUNNER_TEMP/release"
          tar -czf "$RUNNER_TEMP/release/action.tar.gz" -C .kstest/tool --exclude=.bin dist node_modules
      - name: Try the built action
        run: node .kstest/tool/dist/ci/main.js init "$RUNNER_TEMP/example" && node .kstest/tool/dist/ci/main.js check "$RUNNER_TEMP/example"
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: release
          path: ${{ runner.temp }}/release
          if-no-files-found: error
          overwrite: true

  package:
    name: Publish the package
    needs: [checks, build]
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    environment: npm
    permissions:
      id-token: write # For provenance, and for npm's trusted publishing.
    steps:
      # Trusted publishing needs npm 11.5, which comes with Node 24.
      - uses: actions/setup-node@53b83947a5a98c8d113130e565377fae1a50d02f # v6.3.0
        with:
          node-version: 24
          package-manager-cache: false
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: release
      - name: Publish with provenance
        env:
          # Only the first release needs it: npm sets up trusted publishing for a package that already exists.
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry=$(npm config get registry)
          [ -z "$NPM_TOKEN" ] || echo "${registry#*:}:_authToken=\${NPM_TOKEN}" > .npmrc
          npm publish ./*.tgz --provenance --access public

  action:
    name: Tag the built action
    needs: package
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write # To push the tags.
    steps:
      - uses: actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd # v6.0.2
        with:
          persist-credentials: true
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: release
          path: .kstest/release
      - name: Commit the build, and push its tags
        run: |
          version=${GITHUB_REF#refs/tags/release/}
          major=${version%%.*}
          tar -xzf .kstest/release/action.tar.gz
          git add --force dist node_modules
          git -c user.name=kstest -c user.email=kstest@invalid commit --quiet --message "Build $version"
          tags=("HEAD:refs/tags/$version")
          # A fix of an older version must not move the major tag back.
          released=$(git ls-remote --refs --tags origin "refs/tags/$major.*" | sed 's|.*refs/tags/||')
          newest=$(printf '%s\n' "$released" "$version" | sort --version-sort | tail -n 1)
          [ "$newest" != "$version" ] || tags+=("+HEAD:refs/tags/$major")
          git push --atomic origin "${tags[@]}"
