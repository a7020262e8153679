import { expect, it } from 'vitest';
import { select } from './selection.js';

it.each([
  ['is still there', ['A', 'A.X', 'B'], 'A', ['A']],
  ['has become cases', ['A.X', 'A.Y', 'Ab'], 'A', ['A.X', 'A.Y']],
  ['is in a file that is now invalid', ['A', 'B'], 'A.X', ['A']],
  [
    'is a round trip that has become cases',
    ['A.X.ReadWriteRoundtrip'],
    'A.ReadWriteRoundtrip',
    ['A.X.ReadWriteRoundtrip'],
  ],
])('reruns a failed test that %s', (_, tests, failed, rerun) => {
  const selected = select(
    tests.map((name) => ({ name })),
    { only: new Set([failed]) },
  );
  expect(selected.map(({ name }) => name)).toEqual(rerun);
});
