import { describe, expect, it } from 'vitest';
import { failing, jobOf } from '../../test/results.js';
import { CHANGE_KINDS, changeBetween, compareResults, renderComparison } from './compare.js';

const old = jobOf('lua', { Breaks: 'passed', Heals: 'failed', Shifts: 'failed', Goes: 'passed', Stays: 'passed' });
const current = jobOf('lua', { Breaks: 'leak', Heals: 'passed', Shifts: 'skipped', Comes: 'passed', Stays: 'passed' });

describe('comparing results', () => {
  it('sorts each test into its kind of change', () => {
    const comparison = compareResults([old], [current]);
    const tests = CHANGE_KINDS.map((kind) => comparison[kind].map(({ test }) => test));
    expect(tests).toEqual([['Breaks'], ['Heals'], ['Shifts'], ['Comes'], ['Goes']]);
    expect(comparison).toMatchObject({ regressions: 1, unchanged: 1 });
  });

  it('does not count a break that is a known failure, and counts a job that stopped running', () => {
    expect(compareResults([old], [jobOf('lua', { Breaks: failing('x', { known: 'a bug' }) })]).regressions).toBe(0);
    expect(compareResults([old], [jobOf('lua', {}, { error: 'no lua' })]).regressions).toBe(1);
    expect(compareResults([old], [jobOf('lua', {})]).regressions).toBe(1);
  });

  it('counts a failure of a test that the old results left out, or could not run', () => {
    const regressions = (tests, meta?) =>
      compareResults([jobOf('lua', tests, meta)], [jobOf('lua', { A: 'failed' })]).regressions;
    expect(regressions({ B: 'passed' })).toBe(0);
    expect(regressions({ B: 'passed' }, { partial: true })).toBe(1);
    expect(regressions({ B: 'passed' }, { shard: { index: 1, count: 2 } })).toBe(1);
    expect(regressions({}, { error: 'no lua' })).toBe(1);
    expect(regressions({ A: failing('lost', { reason: 'not_run' }) })).toBe(1);
  });

  it("sees no change in the reference's remarks", () => {
    const failure = { message: 'x', fault: 'test', decision: 'y', bytes: { start: 0, end: 1, offset: 0, hex: '07' } };
    expect(changeBetween(failing('x'), failing('x', { failure }))).toBeUndefined();
  });

  it('removes nothing after a filtered run or a shard', () => {
    for (const meta of [{ partial: true }, { shard: { index: 1, count: 2 } }]) {
      expect(compareResults([old], [jobOf('lua', { Stays: 'passed' }, meta)]).removed).toEqual([]);
    }
  });

  it.each([
    ['at /home/a b/x/spec.lua:13: nil', 'at /srv/ci/spec.lua:14: nil'],
    ['in C:\\a\\b\\Spec.cs:line 18', 'in D:\\c\\Spec.cs:line 20'],
    ['access violation at address: 0x00000008', 'access violation at address: 0x00000013'],
    ['Png=HASH(0x560b8dc21910)', 'Png=HASH(0x55aa00000010)'],
    ['got Png@1b6d3586', 'got Png@4554617c'],
    ['in spec.zig:13:5: no', 'in spec.zig:14:9: no'],
    ['Spec.cs(3,5): error', 'Spec.cs(4,5): error'],
    ['no end after 10.2 s', 'no end after 11 s'],
  ])('sees no change from %j to %j', (before, after) => {
    expect(changeBetween(failing(before), failing(after))).toBeUndefined();
  });

  it.each([
    ['expected 5, got 6', 'expected 5, got 7'],
    ['io.read(3) failed', 'io.read(4) failed'],
    ['got a b', 'got a\u00a0b'],
    ['expected 0x10', 'expected 0x11'],
    ['/seq/0: validation failed', '/seq/1: validation failed'],
  ])('sees a change from %j to %j', (before, after) => {
    expect(changeBetween(failing(before), failing(after))).toBe('changed');
  });
});

describe('printing a comparison', () => {
  it('lists the changes as text and as JSON', () => {
    const comparison = compareResults([old], [current]);
    const text = renderComparison(comparison, 'text');
    expect(text).toContain('Broken (1)\n  lua  Breaks  passed → leak\n');
    expect(text).toContain('1 regression: 1 broken, 1 fixed, 1 changed, 1 added, 1 removed, 1 unchanged.');
    expect(JSON.parse(renderComparison(comparison, 'json')).fixed).toMatchObject([{ job: 'lua', test: 'Heals' }]);
  });

  it('keeps markup in a name or a message as text in Markdown', () => {
    const markup = '<img src=x onerror=alert(1)> | [a](http://b) `c` **d** @e\n# f &amp; </code>';
    const comparison = compareResults(
      [jobOf('lua', { [markup]: 'passed' })],
      [jobOf('lua', { [markup]: failing(markup) })],
    );
    const cells = renderComparison(comparison, 'markdown').trimEnd().split('\n').at(-1)!.slice(2, -2).split(' | ');
    expect(cells).toHaveLength(4);
    for (const cell of [cells[1]!, cells[3]!]) {
      const [, inner = ''] = /^<code>(.*)<\/code>$/.exec(cell) ?? [];
      expect(inner.replace(/&#\d+;/g, '')).not.toMatch(/[<>|[\]`*@#&]/);
      expect(inner.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toBe(markup.replace('\n', ' '));
    }
  });
});
