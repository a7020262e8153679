// Usage: node github-server.cjs FOLDER ARTIFACTS PROGRAM ARGUMENTS...
// Stands in for GitHub while the program runs: git over HTTP for the bare repositories in FOLDER, and the Pages API.
const { execFileSync, spawn, spawnSync } = require('node:child_process');
const { appendFileSync, mkdirSync, readFileSync, rmSync } = require('node:fs');
const { createServer } = require('node:http');
const { join } = require('node:path');

const [folder, artifacts, program, ...args] = process.argv.slice(2);
const PUSH_AUTHORIZATION = `basic ${Buffer.from('x-access-token:token').toString('base64')}`;

function serveGit({ url, method, headers }, body, response) {
  if (url.includes('git-receive-pack') && headers.authorization !== PUSH_AUTHORIZATION)
    return response.writeHead(403).end();
  const [path, query = ''] = url.split('?');
  const env = {
    PATH: process.env.PATH,
    GIT_PROJECT_ROOT: folder,
    GIT_HTTP_EXPORT_ALL: '1',
    GIT_PROTOCOL: headers['git-protocol'],
    HTTP_CONTENT_ENCODING: headers['content-encoding'],
    CONTENT_TYPE: headers['content-type'],
    PATH_INFO: path,
    QUERY_STRING: query,
    REMOTE_USER: 'runner',
    REQUEST_METHOD: method,
  };
  const { stdout } = spawnSync('git', ['http-backend'], { env, input: body, maxBuffer: 2 ** 30 });
  const end = stdout.indexOf('\r\n\r\n');
  const fields = Object.fromEntries(
    stdout
      .toString('latin1', 0, end)
      .split('\r\n')
      .map((line) => line.split(': ')),
  );
  response.writeHead(parseInt(fields.Status ?? '200'), fields).end(stdout.subarray(end + 4));
}

async function artifactFile(id) {
  const url = 'http://127.0.0.1:34567/twirp/github.actions.results.api.v1.ArtifactService/ListArtifacts';
  const response = await globalThis.fetch(url, { method: 'POST', body: '{"workflow_run_backend_id": "1"}' });
  const { name } = (await response.json()).artifacts.find(({ databaseId }) => Number(databaseId) === id);
  return join(artifacts, '1', name, `${name}.zip`);
}

// Pages as its users describe it in issue 383 of actions/deploy-pages: the version must be a commit of the repository,
// and a second deployment of one version succeeds and changes nothing.
async function deploy(repository, { artifact_id: id, pages_build_version: version, oidc_token: identity }) {
  const isCommit =
    spawnSync('git', ['cat-file', '-e', `${version}^{commit}`], { cwd: join(folder, repository) }).status === 0;
  if (!isCommit || identity !== 'identity') return undefined;
  const [site, versions] = [join(folder, 'pages'), join(folder, 'deployed-versions')];
  if (!readFileSync(versions, { encoding: 'utf8', flag: 'a+' }).includes(version)) {
    appendFileSync(versions, `${version}\n`);
    rmSync(site, { recursive: true, force: true });
    mkdirSync(site);
    execFileSync('python3', ['-m', 'zipfile', '--extract', await artifactFile(id), folder]);
    execFileSync('tar', ['-xf', join(folder, 'artifact.tar'), '-C', site]);
  }
  return { id: version, page_url: 'https://pages.invalid/' };
}

createServer(async (request, response) => {
  const body = Buffer.concat(await request.toArray());
  const answer = (value) => response.writeHead(value ? 200 : 404).end(JSON.stringify(value));
  const [, repository, deployment] = /^\/api\/repos\/(.+)\/pages\/deployments(\/.+)?$/.exec(request.url) ?? [];
  if (request.url === '/identity') answer({ value: 'identity' });
  else if (deployment) answer({ status: 'succeed' });
  else if (repository) answer(await deploy(repository, JSON.parse(body)));
  else serveGit(request, body, response);
}).listen(8080, '127.0.0.1', () => {
  spawn(program, args, { stdio: 'inherit' }).on('exit', (status) => process.exit(status ?? 1));
});
