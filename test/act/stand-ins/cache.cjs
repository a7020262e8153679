// Caches, as tar files on act's cache server.
const { existsSync } = require('node:fs');
const { input, request, run, setOutput } = require('./runner.cjs');

const server = `${process.env.ACTIONS_CACHE_URL}_apis/artifactcache`;
const version = Buffer.from(input('path')).toString('hex');

async function find(keys) {
  if (keys.some((key) => key.includes(','))) throw new Error(`GitHub refuses a comma in the cache keys ${keys}`);
  const answer = await request(`${server}/cache?keys=${encodeURIComponent(keys.join(','))}&version=${version}`);
  return answer.length > 0 ? JSON.parse(answer) : undefined;
}

exports.restore = async () => {
  const found = await find([input('key'), input('restore-keys')].filter(Boolean));
  setOutput('cache-primary-key', input('key'));
  if (!found) return;
  run('tar', ['-xf', '-'], { input: await request(found.archiveLocation) });
  setOutput('cache-hit', found.cacheKey === input('key').toLowerCase());
};

exports.save = async () => {
  if (!existsSync(input('path')) || (await find([input('key')]))) return;
  const tar = run('tar', ['-cf', '-', input('path')]);
  const entry = JSON.stringify({ key: input('key'), version, cacheSize: tar.length });
  const url = `${server}/caches/${JSON.parse(await request(`${server}/caches`, 'POST', entry)).cacheId}`;
  await request(url, 'PATCH', tar, { 'content-range': `bytes 0-${tar.length - 1}/*` });
  await request(url, 'POST', JSON.stringify({ size: tar.length }));
};
