/**
 * Runs workflows with act, on this machine, against repositories and a Pages site in a temporary folder.
 * act runs in a network namespace that has only the loopback interface, so neither it nor a step can reach another host.
 */
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { onTestFinished, type TestContext } from 'vitest';
import { DEFAULT_RELEASE } from '../../runners/host/kaitai-release.js';
import { packagePath } from '../../support/package-path.js';
import { BUNDLED_COMMAND, kstest } from '../cli.js';
import { commitAll, git } from '../git.js';
import { needTool, skipFor } from '../prerequisites.js';
import { scratch, writeFiles } from '../scratch.js';
import { localActions } from './stand-in-actions.js';

const SERVER = 'http://127.0.0.1:8080';
const UNSHARE = ['--net', '--mount', ...(process.getuid?.() === 0 ? [] : ['--map-root-user'])];
/**
 * act runs a step in a terminal, and drops its unread output if the step fails.
 * Where it can open no terminal it uses a pipe, as GitHub does, and reads it to the end.
 */
const HIDE_TERMINALS = 'mount --bind /dev/null /dev/ptmx';
const IN_NAMESPACE = [...UNSHARE, 'sh', '-c', `ip link set lo up && ${HIDE_TERMINALS} && exec "$@"`, 'sh'];

/** The name by which the tests' workflows use kstest. */
export const KSTEST_ACTION = 'example/kstest@v0';
/** A stand-in for `dist/ci/main.js` that runs today's sources. */
export const MAIN_SCRIPT = `import(${JSON.stringify(pathToFileURL(BUNDLED_COMMAND))});\n`;

export interface WorkflowRun {
  isGreen: boolean;
  /** `success` or `failure`, by the job's name. A skipped job is absent. */
  jobs: Record<string, string>;
  log: string;
  /** Unpacks an artifact, and returns its folder. */
  artifact(name: string): Promise<string>;
}

interface LogLine {
  msg: string;
  jobID?: string;
  jobResult?: string;
  matrix?: { name?: string };
}

function parseLine(line: string): LogLine {
  return line.startsWith('{') ? JSON.parse(line) : { msg: line };
}

/** The files of kstest that a workflow reads before it has a build. */
export function actionFiles(): string {
  const folder = scratch();
  for (const path of ['action.yml', '.github/workflows/conformance.yml', 'ci/actions']) {
    cpSync(packagePath(path), join(folder, path), { recursive: true });
  }
  return folder;
}

export class LocalGitHub {
  /** act cannot start a step in a folder whose name has a space, so this is not a `scratch` folder. */
  private readonly folder = mkdtempSync(join(tmpdir(), 'kstest-act-'));
  private readonly actions = localActions(join(this.folder, 'actions'));
  /** The deployed site. */
  readonly pages = join(this.folder, 'pages');
  /** Programs here come first on the runner's PATH. */
  readonly bin = join(this.folder, 'bin');

  static async open(context: TestContext): Promise<LocalGitHub> {
    for (const tool of ['act', 'git', 'python3', 'unshare', 'ip', 'mount']) needTool(context, tool);
    const { failed, stderr } = await execa('unshare', [...IN_NAMESPACE, 'true'], { reject: false });
    if (failed) skipFor(context, `no network and mount namespaces can be made: ${stderr}`);
    return new LocalGitHub();
  }

  private constructor() {
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
  }

  /** The folder of a bare repository, which is made on first use. */
  repository(name = 'example/formats'): string {
    const folder = join(this.folder, name);
    if (!existsSync(folder)) git(this.folder, 'init', '--quiet', '--bare', '--initial-branch=main', folder);
    return folder;
  }

  /** Makes `KSTEST_ACTION` mean this folder. The default acts as a release, and runs today's sources. */
  useKstest(folder?: string): void {
    const source = folder ?? actionFiles();
    if (!folder) writeFiles(source, { 'dist/ci/main.js': MAIN_SCRIPT, 'node_modules/none': '' });
    if (!existsSync(join(source, '.git'))) {
      commitAll(source);
      git(source, 'push', '--quiet', this.repository('example/kstest'), 'HEAD:refs/tags/v0');
    }
    this.actions.push(`${KSTEST_ACTION}=${source}`);
  }

  /** The runner has no network, so what its jobs will install is fetched first, into npm's cache and a folder for pip. */
  async fetchRuntimes(): Promise<void> {
    const setup = await kstest(['setup', '--yes', '-t', 'javascript', '--cache-dir', scratch()], { cwd: scratch() });
    if (setup.failed) throw new Error(setup.all);
    const wheels = join(this.folder, 'wheels');
    await execa('python3', [
      '-m',
      'pip',
      'download',
      '--no-deps',
      '--dest',
      wheels,
      `kaitaistruct==${DEFAULT_RELEASE}`,
    ]);
  }

  /** Commits and pushes the clone, if it has changes, and runs the workflows that the event starts. */
  async run(clone: string, event: string, payload: object = {}): Promise<WorkflowRun> {
    const isClean = existsSync(join(clone, '.git')) && git(clone, 'status', '--porcelain') === '';
    const after = isClean ? git(clone, 'rev-parse', 'HEAD') : commitAll(clone);
    git(clone, 'push', '--quiet', this.repository(), 'main');
    const runner = mkdtempSync(join(this.folder, 'run-'));
    const artifacts = join(runner, 'artifacts');
    const repository = { default_branch: 'main', fork: false };
    writeFiles(runner, { event: JSON.stringify({ ref: 'refs/heads/main', after, repository, ...payload }) });
    mkdirSync(artifacts);

    const variables = {
      GITHUB_REPOSITORY: 'example/formats',
      GITHUB_SERVER_URL: SERVER,
      GITHUB_API_URL: `${SERVER}/api`,
      ACTIONS_ID_TOKEN_REQUEST_URL: `${SERVER}/identity`,
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'runner',
    };
    const flags = [
      ...['--json', '--no-skip-checkout', '--container-daemon-socket=-', '--secret=GITHUB_TOKEN=token'],
      ...['ubuntu-24.04', 'ubuntu-latest'].map((label) => `--platform=${label}=-self-hosted`),
      ...['--artifact-server-addr=127.0.0.1', `--artifact-server-path=${artifacts}`],
      ...['--cache-server-addr=127.0.0.1', `--cache-server-path=${join(this.folder, 'caches')}`],
      ...[`--action-cache-path=${join(runner, 'work')}`, `--eventpath=${join(runner, 'event')}`],
      ...this.actions.map((pair) => `--local-repository=${pair}`),
      ...Object.entries(variables).map(([name, value]) => `--env=${name}=${value}`),
    ];
    const env = {
      ACT_DISABLE_VERSION_CHECK: '1',
      PATH: `${this.bin}:${process.env.PATH}`,
      no_proxy: '127.0.0.1',
      npm_config_offline: 'true',
      PIP_NO_INDEX: '1',
      PIP_FIND_LINKS: join(this.folder, 'wheels'),
    };
    const server = [process.execPath, packagePath('test/act/github-server.cjs'), this.folder, artifacts];
    const options = { cwd: clone, env, all: true, reject: false, stdin: 'ignore' } as const;
    const { failed, all } = await execa('unshare', [...IN_NAMESPACE, ...server, 'act', event, ...flags], options);

    const lines = all.split('\n').map(parseLine);
    const nameOf = ({ matrix, jobID }: LogLine) => matrix?.name ?? jobID ?? 'act';
    const ended = lines.filter(({ jobResult }) => jobResult === 'success' || jobResult === 'failure');
    return {
      isGreen: !failed,
      jobs: Object.fromEntries(ended.map((line) => [nameOf(line), line.jobResult!])),
      log: lines.map((line) => `[${nameOf(line)}] ${line.msg.trimEnd()}`).join('\n'),
      async artifact(name) {
        const folder = scratch();
        await execa('python3', ['-m', 'zipfile', '--extract', join(artifacts, '1', name, `${name}.zip`), folder]);
        return folder;
      },
    };
  }
}

/** The rows of a dashboard's `summary.json`. */
export function jobsOnSite(site: string): { job: string; passed: number; timestamp: string; error?: string }[] {
  return JSON.parse(readFileSync(join(site, 'summary.json'), 'utf8')).jobs;
}
