/**
 * What `--watch` keeps in memory from one run to the next: cache records, and the answers of the toolchain checks.
 *
 * A tool can change behind a path that stays the same, as with a version manager. So each answer that a run took from
 * memory is checked again once the verdicts are out, and only then do the run's records go to the disk.
 */
import { statusOf } from './input-tracker.js';
import type { Command, Finished } from './process.js';

/** Forgets each entry that the last run did not use, so that memory does not grow with the number of runs. */
class RecentValues<T> {
  private current = new Map<string, T>();
  private previous = new Map<string, T>();

  get(key: string): T | undefined {
    const value = this.current.get(key) ?? this.previous.get(key);
    if (value !== undefined) this.current.set(key, value);
    return value;
  }

  set(key: string, value: T): void {
    this.current.set(key, value);
  }

  endRun(): void {
    [this.previous, this.current] = [this.current, new Map<string, T>()];
  }
}

export class Session {
  records = new RecentValues<unknown>();
  private answers = new RecentValues<Finished>();
  /** Questions whose answer has changed once. They may print a time, say, so they are always asked. */
  private readonly unstable = new Set<string>();
  /** For each answer that this run took from memory: whether the tool still gives it. */
  private readonly checks = new Map<string, () => Promise<boolean>>();
  private readonly writes: (() => void)[] = [];

  /** `ask` belongs to the job, and ends with it. `askLater` must work after that too. */
  async probe(command: Command, ask: () => Promise<Finished>, askLater: () => Promise<Finished>): Promise<Finished> {
    const question = JSON.stringify(command);
    const key = `${question} ${statusOf(command.program)}`;
    const known = this.unstable.has(question) ? undefined : this.answers.get(key);
    if (!known) {
      const answer = await ask();
      // A failure is asked again in every run, since the user is likely to be repairing it.
      if (answer.ok) this.answers.set(key, answer);
      return answer;
    }
    let isSame: Promise<boolean> | undefined;
    const check = async (): Promise<boolean> => {
      const { ok, output } = await askLater();
      if (ok && output === known.output) return true;
      this.unstable.add(question);
      return false;
    };
    if (!this.checks.has(key)) this.checks.set(key, () => (isSame ??= check()));
    return known;
  }

  /** Whether every answer that this run has taken from memory still holds. */
  async answersHold(): Promise<boolean> {
    return (await Promise.all([...this.checks.values()].map((check) => check()))).every(Boolean);
  }

  writeLater(write: () => void): void {
    this.writes.push(write);
  }

  /** Returns false if a tool has changed. All is then forgotten, and the run must be made again. */
  async endRun(): Promise<boolean> {
    const holds = await this.answersHold();
    this.checks.clear();
    for (const write of this.writes.splice(0)) if (holds) write();
    if (!holds) [this.records, this.answers] = [new RecentValues(), new RecentValues()];
    this.records.endRun();
    this.answers.endRun();
    return holds;
  }
}
