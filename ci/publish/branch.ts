/**
 * A folder that lives on a branch of a remote repository. Read `updateBranch` first. The branch has one commit, which
 * each update replaces, so the repository does not grow. The server swaps the commit in one step, and only if it is
 * still the one that was read: if two publishers push at once, one starts over. One that is killed changes nothing.
 * The work is done in a temporary repository, so the user's own is never touched.
 */
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withTemporaryFolder } from '../../runners/host/temporary-folder.js';
import { InputError, JobError } from '../../support/errors.js';
import { git, type GitEnvironment, tryGit, withoutCredentials } from './git.js';

export interface Branch {
  /** The name of a remote of the current repository, a URL or a path. */
  remote: string;
  name: string;
  /** A file that shows that kstest made the branch. A branch without it is neither read nor replaced. */
  marker: string;
}

/** Failures in a row while the branch did not change. A push that lost to another publisher does not count. */
const MAX_FAILURES = 3;
const MAX_ATTEMPTS = 300;

const CONFIG = {
  'core.autocrlf': 'false',
  'core.symlinks': 'false',
  'core.fsmonitor': 'false',
  'gc.auto': '0',
  'maintenance.auto': 'false',
};
const IDENTITY = { NAME: 'kstest', EMAIL: 'kstest@invalid' };

async function checkedRepository(path: string): Promise<string> {
  if ((await tryGit(process.cwd(), ['ls-remote', '--', path, 'HEAD'])).ok) return path;
  throw new InputError(`--remote ${path} is not a git repository.`);
}

async function urlOf(remote: string): Promise<string> {
  const named = await tryGit(process.cwd(), ['remote', 'get-url', '--push', '--', remote]);
  const url = named.ok ? named.stdout : remote;
  if (existsSync(url)) return checkedRepository(resolve(url));
  if (named.ok || url.includes(':')) return url;
  throw new InputError(`\`${remote}\` is not a remote of this repository, a URL or a folder. Name one with --remote.`);
}

/** The token goes in a variable, which no process list shows, and git sends it to GitHub's own server alone. */
export function gitSettings(env: GitEnvironment): GitEnvironment {
  const settings: Record<string, string> = { ...CONFIG };
  if (env.GITHUB_TOKEN && env.GITHUB_SERVER_URL) {
    const credential = Buffer.from(`x-access-token:${env.GITHUB_TOKEN}`).toString('base64');
    settings[`http.${env.GITHUB_SERVER_URL}/.extraheader`] = `Authorization: basic ${credential}`;
  }
  const first = Number(env.GIT_CONFIG_COUNT ?? 0);
  const variables: GitEnvironment = { GIT_CONFIG_COUNT: String(first + Object.keys(settings).length) };
  Object.entries(settings).forEach(([key, value], index) => {
    variables[`GIT_CONFIG_KEY_${first + index}`] = key;
    variables[`GIT_CONFIG_VALUE_${first + index}`] = value;
  });
  for (const [part, value] of Object.entries(IDENTITY)) {
    for (const role of ['AUTHOR', 'COMMITTER']) variables[`GIT_${role}_${part}`] = value;
  }
  return variables;
}

class Checkout {
  readonly folder: string;
  private readonly ref: string;
  private readonly env: GitEnvironment;
  /** The commit that `folder` was read from. Empty if there was no branch. */
  tip = '';

  constructor(
    temporary: string,
    private readonly url: string,
    private readonly branch: Branch,
  ) {
    this.folder = join(temporary, 'files');
    this.ref = `refs/heads/${branch.name}`;
    const place = { GIT_DIR: join(temporary, 'git'), GIT_WORK_TREE: this.folder, GIT_INDEX_FILE: undefined };
    this.env = { ...gitSettings(process.env), ...place };
  }

  private git(...args: string[]): Promise<string> {
    return git(this.folder, args, this.env);
  }

  async create(): Promise<void> {
    mkdirSync(this.folder);
    if (!(await tryGit(this.folder, ['check-ref-format', this.ref])).ok) {
      throw new InputError(`\`${this.branch.name}\` cannot name a git branch. Choose another with --branch.`);
    }
    await this.git('init', '--quiet', '--template=');
  }

  async remoteTip(): Promise<string> {
    const lines = (await this.git('ls-remote', '--', this.url, this.ref)).split('\n');
    return lines.find((line) => line.endsWith(`\t${this.ref}`))?.split('\t')[0] ?? '';
  }

  async pull(): Promise<void> {
    this.tip = await this.remoteTip();
    if (this.tip === '') await this.git('read-tree', '--empty');
    else {
      await this.git('fetch', '--quiet', '--no-tags', '--depth=1', '--', this.url, this.ref);
      this.tip = await this.git('rev-parse', 'FETCH_HEAD');
      await this.git('read-tree', '--reset', '-u', this.tip);
    }
    await this.git('clean', '-dfxq');
    if (this.tip !== '' && !existsSync(join(this.folder, this.branch.marker))) {
      const where = `the branch \`${this.branch.name}\` of ${withoutCredentials(this.url)}`;
      throw new InputError(`${where} is not one that kstest made. Choose another with --branch.`);
    }
  }

  /** Returns the commit that the branch then has. */
  async push(message: string): Promise<string> {
    await this.git('add', '--all', '--force');
    const tree = await this.git('write-tree');
    if (this.tip !== '' && tree === (await this.git('rev-parse', `${this.tip}^{tree}`))) return this.tip;
    const commit = await this.git('commit-tree', '--no-gpg-sign', '-m', message, tree);
    const lease = `--force-with-lease=${this.ref}:${this.tip}`;
    await this.git('push', '--quiet', '--no-verify', lease, '--', this.url, `${commit}:${this.ref}`);
    return commit;
  }
}

async function withRetries<T>(branch: Branch, attempt: (checkout: Checkout) => Promise<T>): Promise<T> {
  const url = await urlOf(branch.remote);
  return withTemporaryFolder(async (temporary) => {
    const checkout = new Checkout(temporary, url, branch);
    await checkout.create();
    for (let attempts = 1, failures = 0; ; attempts++) {
      try {
        await checkout.pull();
        return await attempt(checkout);
      } catch (error) {
        if (!(error instanceof JobError)) throw error;
        const tip = await checkout.remoteTip().catch(() => checkout.tip);
        failures = tip === checkout.tip ? failures + 1 : 0;
        if (failures >= MAX_FAILURES || attempts >= MAX_ATTEMPTS) {
          const where = `\`${branch.name}\` of ${withoutCredentials(url)}`;
          throw new JobError(`the branch ${where} was not changed: ${error.message}`, error.log);
        }
        await sleep(Math.random() * Math.min(attempts, 10) * 200 + failures * 300);
      }
    }
  });
}

export interface AtCommit<T> {
  value: T;
  /** Empty if the branch does not exist. */
  commit: string;
}

/** The folder is empty if the branch does not exist, and is gone when `read` returns. */
export function readBranch<T>(branch: Branch, read: (folder: string) => T): Promise<AtCommit<T>> {
  return withRetries(branch, async ({ folder, tip }) => ({ value: read(folder), commit: tip }));
}

/** `change` is called again, on a fresh copy, each time that another publisher pushed first. */
export function updateBranch<T>(branch: Branch, message: string, change: (folder: string) => T): Promise<AtCommit<T>> {
  return withRetries(branch, async (checkout) => {
    const value = change(checkout.folder);
    return { value, commit: await checkout.push(message) };
  });
}
