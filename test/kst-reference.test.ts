import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { kstSchemaFor } from '../kst/suite/kst-schema.js';
import { EXCEPTION_NAMES } from '../kst/plan.js';
import { packagePath } from '../support/package-path.js';
import { kstest } from './cli.js';
import { scratch } from './scratch.js';

const page = readFileSync(packagePath('docs/kst.md'), 'utf8');

function keysOf(schema: unknown): string[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const own = 'properties' in schema ? Object.keys(schema.properties as object) : [];
  return [...own, ...Object.values(schema).flatMap(keysOf)];
}

it('names every key and every exception', () => {
  const words = [...keysOf(z.toJSONSchema(kstSchemaFor())), ...EXCEPTION_NAMES];
  expect(words).toContain('base64');
  expect(words.filter((word) => !page.includes(`\`${word}\``))).toEqual([]);
});

it('opens with an example that passes', async () => {
  const blocks = [...page.matchAll(/```yaml\n# (\S+)\n([^]*?)```/g)];
  const cwd = scratch(Object.fromEntries(blocks.map(([, name, text]) => [name, text])));
  const { exitCode, all } = await kstest(['run', '-t', 'javascript'], { cwd });
  expect(exitCode, all).toBe(0);
  const results = JSON.parse(readFileSync(`${cwd}/test_out/javascript/ci.json`, 'utf8'));
  for (const name of ['Greeting', 'Greeting.Quiet', 'Greeting.WrongMagic']) expect(results[name].status).toBe('passed');
});
