/** A running `kstest run --watch`, and the time from a save to its verdict. */
import { spawn, type ChildProcess } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { JobError } from '../support/errors.js';
import type { SuiteCopy } from './suite-copy.js';

export class Watcher {
  private readonly child: ChildProcess;
  /** Emits `verdicts` when the job has finished, and `idle` when kstest waits for the next change. */
  private readonly events = new EventEmitter();
  private readonly closed: Promise<unknown>;

  constructor(copy: SuiteCopy, job: string) {
    const { args, env } = copy.command([job], ['--watch', '--reporter', 'json']);
    this.child = spawn(process.execPath, ['--expose-gc', ...args], {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    let log = '';
    createInterface(this.child.stdout as Readable).on('line', (line) => {
      if (line.startsWith('{"kind":"job-finished"')) this.events.emit('verdicts', performance.now());
      if (line.startsWith('{"kind":"run-failed"'))
        this.events.emit('error', new JobError(`a watched run failed`, line));
    });
    createInterface(this.child.stderr as Readable).on('line', (line) => {
      if (line.startsWith('Watching')) this.events.emit('idle');
      else log += `${line}\n`;
    });
    this.events.on('error', () => undefined);
    this.closed = once(this.child, 'close').then(() => this.events.emit('error', new JobError('the watch ended', log)));
  }

  async idle(): Promise<void> {
    await once(this.events, 'idle');
  }

  /** Returns the seconds from the save to the job's verdicts, once kstest is idle again. */
  async time(save: () => void): Promise<number> {
    const events = Promise.all([once(this.events, 'verdicts'), this.idle()]);
    const started = performance.now();
    save();
    const [[finished]] = await events;
    return ((finished as number) - started) / 1000;
  }

  async memory(): Promise<NodeJS.MemoryUsage> {
    this.child.send('memory');
    return (await once(this.child, 'message'))[0] as NodeJS.MemoryUsage;
  }

  async stop(): Promise<void> {
    this.child.kill('SIGINT');
    await this.closed;
  }
}
