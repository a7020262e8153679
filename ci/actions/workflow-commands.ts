/**
 * Sends workflow commands to the GitHub Actions runner, and escapes all other output. The runner treats a line of
 * stdout or stderr as a command if it starts with `::` or contains `##[`, and a test can print either.
 */
import { randomUUID } from 'node:crypto';
import { appendFileSync, statSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import type { Meta } from '../../aggregate/results/result.js';

/** GitHub drops the whole summary of a step if it is larger. */
const MAX_SUMMARY_BYTES = 1024 * 1024;
const ZERO_WIDTH_SPACE = '\u200b';

type Write = (chunk: string | Uint8Array, ...rest: never[]) => boolean;

export function onActions(): boolean {
  return process.env.GITHUB_ACTIONS === 'true';
}

/** Returns a filter that escapes commands in one stream. It keeps state, since a command can span two writes. */
export function commandDefuser(): (text: string) => string {
  let pending = '';
  return (text) => {
    const whole = (pending + text)
      .replace(/^([^\S\r\n]|\x85)*:(?=:)/gm, `$&${ZERO_WIDTH_SPACE}`)
      .replaceAll('##[', `##${ZERO_WIDTH_SPACE}[`);
    const defused = whole.slice(pending.length);
    const line = whole.slice(Math.max(whole.lastIndexOf('\n'), whole.lastIndexOf('\r')) + 1).replace(/^[\s\x85]+/, '');
    pending = line === '' || line === ':' ? line : `.${/#{0,2}$/.exec(line.slice(-2))?.[0]}`;
    return defused;
  };
}

let writeUnguarded: Write | undefined;
let atLineStart = true;

/**
 * From now on, only `sendCommand` can send a command. `::stop-commands::` is not enough: the runner reads the two
 * streams separately, so a line on stderr can arrive after stdout has turned commands on again.
 */
export function guardOutput(): void {
  if (writeUnguarded) return;
  for (const stream of [process.stderr, process.stdout]) {
    const write = stream.write.bind(stream) as Write;
    const [defuse, decoder] = [commandDefuser(), new StringDecoder()];
    const guarded: Write = (chunk, ...rest) => {
      const text = typeof chunk === 'string' ? chunk : decoder.write(chunk);
      if (stream === process.stdout && text !== '') atLineStart = text.endsWith('\n');
      return write(defuse(text), ...rest);
    };
    stream.write = guarded as typeof stream.write;
    if (stream === process.stdout) {
      // A command must start a line. The newline goes through the filter, to keep its state right.
      writeUnguarded = (chunk) => write(defuse(atLineStart ? '' : '\n') + String(chunk));
    }
  }
}

export function formatCommand(name: string, text = '', properties: Record<string, string | undefined> = {}): string {
  const escape = (value: string, marks: RegExp): string => value.replace(marks, encodeURIComponent);
  const list = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}=${escape(value, /[%\r\n:,]/g)}`],
  );
  return `::${[name, list.join(',')].filter(Boolean).join(' ')}::${escape(text, /[%\r\n]/g)}\n`;
}

export function sendCommand(...command: Parameters<typeof formatCommand>): void {
  guardOutput();
  writeUnguarded?.(formatCommand(...command));
  atLineStart = true;
}

/** Makes values available to later steps. Outside Actions it does nothing. */
export function setOutputs(outputs: Record<string, string>): void {
  const file = process.env.GITHUB_OUTPUT;
  if (!file) return;
  const end = randomUUID();
  for (const [name, value] of Object.entries(outputs)) appendFileSync(file, `${name}<<${end}\n${value}\n${end}\n`);
}

/** Adds as many of the Markdown blocks as fit to the step's summary. */
export function addToSummary(blocks: readonly string[]): void {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (!file) return;
  let size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  for (const block of blocks) {
    const text = `${block.trimEnd()}\n\n`;
    size += Buffer.byteLength(text);
    if (size > MAX_SUMMARY_BYTES) return;
    appendFileSync(file, text);
  }
}

/** No variable holds the job's id, so the workflow passes `job.check_run_id` as `KSTEST_JOB_ID`. */
export function ciMeta(env = process.env): Meta['ci'] {
  if (env.GITHUB_ACTIONS !== 'true') return undefined;
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository, GITHUB_RUN_ID: runId } = env;
  const jobId = env.KSTEST_JOB_ID || undefined;
  const page = jobId ? `/job/${jobId}` : env.GITHUB_RUN_ATTEMPT ? `/attempts/${env.GITHUB_RUN_ATTEMPT}` : '';
  return {
    ci: 'github',
    run_id: runId,
    run_number: env.GITHUB_RUN_NUMBER,
    job_id: jobId,
    url: server && repository && runId ? `${server}/${repository}/actions/runs/${runId}${page}` : undefined,
    commit: env.GITHUB_SHA,
  };
}
