import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { deployToPages } from './pages.js';

const DEPLOYMENT = { artifact: 12345678901, commit: 'a'.repeat(40) };
const CREATED = { id: 'first', page_url: 'https://pages.invalid/' };

/** Serves the identity token, and then the answers in turn. A number is an error status. */
async function pagesAnswering(...answers: (object | number)[]) {
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    requests.push(`${request.method} ${request.url} ${request.headers.authorization} ${body}`.trim());
    const answer = request.url === '/identity' ? { value: 'identity' } : answers.shift();
    response.writeHead(typeof answer === 'number' ? answer : 200).end(JSON.stringify(answer));
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const env = {
    GITHUB_API_URL: url,
    GITHUB_REPOSITORY: 'a/b',
    GITHUB_TOKEN: 'job',
    ACTIONS_ID_TOKEN_REQUEST_URL: `${url}/identity`,
    ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'runner',
  };
  return { requests, env };
}

it('deploys under the given commit, and waits through progress and errors of the server', async () => {
  const { requests, env } = await pagesAnswering(CREATED, { status: 'updating_pages' }, 502, { status: 'succeed' });
  expect(await deployToPages(DEPLOYMENT, env, 1)).toBe(CREATED.page_url);
  const body = { artifact_id: DEPLOYMENT.artifact, pages_build_version: DEPLOYMENT.commit, oidc_token: 'identity' };
  expect(requests).toEqual([
    'GET /identity Bearer runner',
    `POST /repos/a/b/pages/deployments Bearer job ${JSON.stringify(body)}`,
    ...Array(3).fill('GET /repos/a/b/pages/deployments/first Bearer job'),
  ]);
});

it.each([
  [[404], 'set the source to GitHub Actions'],
  [[403], '`pages: write`'],
  [[500, 500, 500, 500], 'status 500'],
  [[CREATED, { status: 'deployment_content_failed' }], 'deployment_content_failed'],
])('fails on the answers %j, and says why', async (answers, cause) => {
  const { env } = await pagesAnswering(...answers);
  await expect(deployToPages(DEPLOYMENT, env, 1)).rejects.toThrow(cause);
});

it('names the permission that the job lacks, before it sends anything', async () => {
  const { requests, env } = await pagesAnswering();
  await expect(deployToPages(DEPLOYMENT, { ...env, ACTIONS_ID_TOKEN_REQUEST_URL: '' })).rejects.toThrow(
    'id-token: write',
  );
  expect(requests).toEqual([]);
});
