import { expect, it, onTestFinished, vi } from 'vitest';
import { createCores } from './limiter.js';

it('gives a free core to the costliest job, and keeps the order among equals', async () => {
  const cores = createCores(1);
  const [cheap, costly] = [cores.share('cheap', 1), cores.share('costly', 8)];
  const order: string[] = [];
  const task = (name: string) => async () => void order.push(name);
  await Promise.all([cheap(task('a')), cheap(task('b')), costly(task('c')), costly(task('d'))]);
  expect(order).toEqual(['c', 'd', 'a', 'b']);
});

it('counts as waiting only the time in which a job has no task running', async () => {
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const cores = createCores(1);
  const [first, second] = [cores.share('first'), cores.share('second')];
  const work = (seconds: number) => () => new Promise((done) => setTimeout(done, seconds * 1000));
  const all = Promise.all([first(work(2)), first(work(3)), second(work(1))]);
  await vi.runAllTimersAsync();
  await all;
  expect([first.waitedSeconds(), second.waitedSeconds()]).toEqual([0, 5]);
});
