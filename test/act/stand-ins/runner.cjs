// What the stand-ins share: the runner's inputs and outputs, and requests to act's servers.
const { execFileSync } = require('node:child_process');
const { appendFileSync } = require('node:fs');

const { env } = process;

exports.input = (name) => env[`INPUT_${name.toUpperCase()}`] ?? '';
exports.setOutput = (name, value) => appendFileSync(env.GITHUB_OUTPUT, `${name}=${value}\n`);
exports.run = (program, args, options) => execFileSync(program, args, { maxBuffer: 2 ** 30, ...options });

exports.request = async (url, method = 'GET', body = undefined, headers = {}) => {
  const authorization = `Bearer ${env.ACTIONS_RUNTIME_TOKEN}`;
  const response = await globalThis.fetch(url, { method, body, headers: { authorization, ...headers } });
  if (!response.ok) throw new Error(`${method} ${url}: ${response.status}`);
  return Buffer.from(await response.arrayBuffer());
};
