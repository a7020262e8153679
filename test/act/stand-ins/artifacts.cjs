// Artifacts, as zip files on act's artifact server.
const { existsSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { input, request, run, setOutput } = require('./runner.cjs');

const { env } = process;
const temporary = (name) => join(mkdtempSync(join(env.RUNNER_TEMP, 'artifact-')), name);

async function call(method, fields) {
  const url = new URL(`/twirp/github.actions.results.api.v1.ArtifactService/${method}`, env.ACTIONS_RESULTS_URL);
  const body = JSON.stringify({ workflow_run_backend_id: env.GITHUB_RUN_ID, ...fields });
  return JSON.parse(await request(url, 'POST', body, { 'content-type': 'application/json' }));
}

async function upload(name, paths) {
  if (/["*/:<>?\\|]/.test(name)) throw new Error(`GitHub refuses the artifact name ${name}`);
  const zip = temporary('files.zip');
  run('python3', ['-m', 'zipfile', '--create', zip, ...paths]);
  const { signedUploadUrl } = await call('CreateArtifact', { name, version: 4 });
  await request(`${signedUploadUrl}&comp=block`, 'PUT', readFileSync(zip));
  return (await call('FinalizeArtifact', { name })).artifactId;
}

exports.upload = async () => {
  const path = resolve(input('path'));
  if (!existsSync(path)) return;
  const isWanted = (name) => input('include-hidden-files') === 'true' || !name.startsWith('.');
  const names = statSync(path).isFile() ? [''] : readdirSync(path).filter(isWanted);
  await upload(
    input('name'),
    names.map((name) => join(path, name)),
  );
};

exports.uploadPages = async () => {
  const tar = temporary('artifact.tar');
  run('tar', ['-cf', tar, '-C', input('path'), '.']);
  setOutput('artifact_id', await upload(input('name'), [tar]));
};

// As with the real action, a pattern that matches only one artifact gives it no folder of its own.
exports.download = async () => {
  const { artifacts = [] } = await call('ListArtifacts');
  const matches = artifacts.map(({ name }) => name).filter((name) => name.startsWith(input('pattern').slice(0, -1)));
  const names = input('name') ? [input('name')] : matches;
  for (const name of names) {
    const zip = temporary('files.zip');
    writeFileSync(zip, await request((await call('GetSignedArtifactURL', { name })).signedUrl));
    run('python3', ['-m', 'zipfile', '--extract', zip, resolve(input('path'), names.length > 1 ? name : '')]);
  }
};
