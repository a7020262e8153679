/** Shares the cores among the jobs of a run. */
import pLimit from 'p-limit';

/** Runs at most `concurrency` tasks at a time. */
export interface Limiter {
  <T>(task: () => Promise<T>): Promise<T>;
  readonly concurrency: number;
}

/** One job's use of the cores. */
export interface Share extends Limiter {
  /** Counts the time until `event` as waiting, like the time in which a task waits for a core. */
  waitFor<T>(event: Promise<T>): Promise<T>;
  /** For how long the job has waited for other jobs, with no task of its own running. */
  waitedSeconds(): number;
}

export interface Cores extends Limiter {
  /**
   * A job always gets the same share, so work that is started early for it counts as its own. A free core goes to the
   * waiting task whose job has the highest `cost`, and among equals to the one that came first.
   */
  share(job: string, cost?: number): Share;
}

interface Waiting {
  priority: number;
  start(): Promise<void>;
}

export function createCores(concurrency: number): Cores {
  const limit = pLimit(concurrency);
  const queue: Waiting[] = [];
  const startBest = (): Promise<void> | undefined => {
    const best = queue.reduce((found, { priority }, at) => (priority > (queue[found]?.priority ?? 0) ? at : found), 0);
    return queue.splice(best, 1)[0]?.start();
  };
  const run = <T>(task: () => Promise<T>, priority: number): Promise<T> =>
    new Promise((resolve, reject) => {
      queue.push({ priority, start: () => Promise.resolve().then(task).then(resolve, reject) });
      void limit(startBest);
    });

  function createShare(cost: number): Share {
    const count = { waiting: 0, running: 0 };
    let [waitedMs, since] = [0, performance.now()];
    const update = (waiting = 0, running = 0): number => {
      if (count.waiting > 0 && count.running === 0) waitedMs += performance.now() - since;
      since = performance.now();
      count.waiting += waiting;
      count.running += running;
      return waitedMs / 1000;
    };
    const limiter = <T>(task: () => Promise<T>): Promise<T> => {
      update(+1);
      return run(() => (update(-1, +1), task()), cost).finally(() => update(0, -1));
    };
    const waitFor = <T>(event: Promise<T>): Promise<T> => (update(+1), event.finally(() => update(-1)));
    return Object.assign(limiter, { concurrency, waitFor, waitedSeconds: () => update() });
  }

  const shares = new Map<string, Share>();
  function share(job: string, cost = 1): Share {
    const found = shares.get(job) ?? createShare(cost);
    shares.set(job, found);
    return found;
  }

  return Object.assign(<T>(task: () => Promise<T>) => run(task, 0), { concurrency, share });
}
