// Prints the step output `build-key`: empty if this checkout of kstest is built, as a release is, or else the cache key
// for its build. It runs before any build, so it is plain JavaScript and uses no package.
const { createHash } = require('node:crypto');
const { existsSync, readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..', '..');
const NOT_SOURCES = ['.git', '.kstest', 'dist', 'node_modules', 'test_out'];

function filesIn(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (NOT_SOURCES.includes(path)) return [];
    return entry.isDirectory() ? filesIn(path) : entry.isFile() ? [path] : [];
  });
}

// The runner unpacks an action without its git history, and the ref may be a branch. So only the content identifies it.
function buildKey() {
  const hash = createHash('sha256');
  for (const file of filesIn('.').sort()) {
    const content = readFileSync(join(root, file));
    hash.update(`${file}\0${content.length}\0`).update(content);
  }
  return `kstest-tool-${process.platform}-${hash.digest('hex')}`;
}

const isBuilt = ['dist/ci/main.js', 'node_modules'].every((path) => existsSync(join(root, path)));
console.log(`build-key=${isBuilt ? '' : buildKey()}`);
