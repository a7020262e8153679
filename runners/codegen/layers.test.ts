import { expect, it } from 'vitest';
import type { Contents } from '../target.js';
import { layersOf } from './layers.js';

function layered(formats: Record<string, string[]>, specs: Record<string, { needs: string[]; wants: string[] }> = {}) {
  const contents = {
    formats: Object.entries(formats).map(([key, needs]) => ({ key, needs })),
    helpers: [],
    specs: Object.entries(specs).map(([key, uses]) => ({ key, ...uses })),
  } as unknown as Contents;
  return layersOf(contents, ({ key }) => ['string', 'math'].includes(key)).map(({ units, below }) => ({
    keys: units.map(({ key }) => key),
    sees: below.flatMap((layer) => layer.units.map(({ key }) => key)),
  }));
}

it('makes one layer of formats that hide nothing', () => {
  expect(layered({ a: ['b'], b: [] })).toEqual([{ keys: ['a', 'b'], sees: [] }]);
});

it('shows a format that hides a name only to what uses it, however indirectly', () => {
  const formats = { both: ['user', 'math'], user: ['string'], string: ['plain'], math: [], plain: [] };
  expect(layered(formats, { spec: { needs: [], wants: ['math'] } })).toEqual([
    { keys: ['plain'], sees: [] },
    { keys: ['user', 'string'], sees: ['plain'] },
    { keys: ['math', 'spec'], sees: ['plain'] },
    { keys: ['both'], sees: ['plain', 'user', 'string', 'math', 'spec'] },
  ]);
});
