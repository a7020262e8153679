/**
 * Deploys an artifact to GitHub Pages through the REST API.
 *
 * Pages identifies a deployment by a commit of the repository. For a commit that it has deployed before, it reports
 * success and keeps the old site (actions/deploy-pages, issue 383). That action always sends the workflow's commit, so
 * a scheduled run would never reach the page. This sends the commit of the results branch, which every publication changes.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, JobError, messageOf } from '../../support/errors.js';

export interface Deployment {
  artifact: number;
  commit: string;
}

const DEADLINE_SECONDS = 600;
const REQUEST_SECONDS = 60;
const MAX_TRIES = 4;
const FAILED = ['deployment_failed', 'deployment_content_failed', 'deployment_cancelled', 'deployment_lost'];

const HINTS: Record<number, string> = {
  403: ' The job needs the permission `pages: write`.',
  404: " Under Settings > Pages, set the source to GitHub Actions; or call kstest's workflow with `pages: false`.",
};

type Answer = Record<string, string | undefined>;

/** Sends a POST if there is a body. A network error or an error of the server is tried again. */
async function request(url: string, token: string, pauseMs: number, body?: object): Promise<Answer> {
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json', 'user-agent': 'kstest' };
  const options = { method: body ? 'POST' : 'GET', headers, body: body && JSON.stringify(body) };
  for (let tries = 1; ; tries++) {
    let cause: string;
    let status: number | undefined;
    try {
      const response = await fetch(url, { ...options, signal: AbortSignal.timeout(REQUEST_SECONDS * 1000) });
      const text = await response.text();
      if (response.ok) return JSON.parse(text || '{}') as Answer;
      status = response.status;
      cause = `status ${status}: ${text.trim()}${HINTS[status] ?? ''}`;
    } catch (error) {
      cause = messageOf((error as Error).cause ?? error);
    }
    if (tries === MAX_TRIES || (status !== undefined && status < 500)) {
      throw new JobError(`${options.method} ${new URL(url).pathname} failed with ${cause}`);
    }
    await sleep(pauseMs * tries);
  }
}

/** Waits until the site is live, and returns its address. */
export async function deployToPages(
  { artifact, commit }: Deployment,
  env = process.env,
  pauseMs = 2000,
): Promise<string> {
  if (!/^[0-9a-f]{40,64}$/.test(commit)) throw new InputError(`--commit \`${commit}\` is not a commit's full SHA.`);
  const variable = (name: string): string => {
    const value = env[name];
    if (value) return value;
    const needs = 'GITHUB_TOKEN, and the permissions `pages: write` and `id-token: write`';
    throw new InputError(`${name} is not set. \`kstest ci deploy\` runs on GitHub Actions, with ${needs}.`);
  };
  const deployments = `${variable('GITHUB_API_URL')}/repos/${variable('GITHUB_REPOSITORY')}/pages/deployments`;
  const token = variable('GITHUB_TOKEN');
  const identity = await request(
    variable('ACTIONS_ID_TOKEN_REQUEST_URL'),
    variable('ACTIONS_ID_TOKEN_REQUEST_TOKEN'),
    pauseMs,
  );
  const body = { artifact_id: artifact, pages_build_version: commit, oidc_token: identity.value };
  const { id = commit, page_url: url = '' } = await request(deployments, token, pauseMs, body);

  const deadline = Date.now() + DEADLINE_SECONDS * 1000;
  while (Date.now() < deadline) {
    await sleep(pauseMs);
    const { status = '' } = await request(`${deployments}/${id}`, token, pauseMs);
    if (status === 'succeed') return url;
    if (FAILED.includes(status)) throw new JobError(`Pages did not deploy the site. Its status is \`${status}\`.`);
  }
  // A deployment that is still in progress would block the next one.
  await request(`${deployments}/${id}/cancel`, token, pauseMs, {});
  throw new JobError(`Pages did not deploy the site within ${DEADLINE_SECONDS} s, so the deployment was cancelled.`);
}
