/** Which folder may import which. `npm run lint` checks it, and docs/architecture.md describes the folders. */
const MAY_IMPORT = {
  support: [],
  kst: ['support'],
  aggregate: ['support'],
  runners: ['kst', 'aggregate', 'support'],
  dashboard: ['aggregate', 'support'],
  ci: ['dashboard', 'runners', 'kst', 'aggregate', 'support'],
  authoring: ['ci', 'dashboard', 'runners', 'kst', 'aggregate', 'support'],
  cli: ['authoring', 'ci', 'dashboard', 'runners', 'kst', 'aggregate', 'support'],
};

/** The same inside `runners/`. */
const RUNNERS_MAY_IMPORT = {
  host: [],
  compiler: ['host'],
  codegen: ['compiler', 'host'],
  engine: ['codegen', 'compiler', 'host'],
  targets: ['engine', 'codegen', 'compiler', 'host'],
};

function rulesFor(table, parent = '') {
  return Object.entries(table).map(([folder, allowed]) => ({
    name: `imports-of-${parent}${folder}`,
    comment: `${parent}${folder}/ may import only: ${allowed.join(', ') || 'its own files'}.`,
    severity: 'error',
    from: { path: `^${parent}${folder}/` },
    to: { path: `^${parent}[^/]+/`, pathNot: ['^node_modules/', `^${parent}(${[folder, ...allowed].join('|')})/`] },
  }));
}

module.exports = {
  forbidden: [
    { name: 'no-circle', severity: 'error', from: {}, to: { circular: true } },
    ...rulesFor(MAY_IMPORT),
    ...rulesFor(RUNNERS_MAY_IMPORT, 'runners/'),
  ],
  options: {
    includeOnly: '^(support|kst|aggregate|runners|dashboard|ci|authoring|cli|bench|test)/',
    exclude: ['\\.test\\.ts$', '/assets/'],
    // Imports of types count too.
    tsPreCompilationDeps: true,
  },
};
