import { expect, it } from 'vitest';
import { mergeC } from './merge-c.js';

it('keeps a repeated declaration once, and never drops a repeated line inside one', () => {
  const shared = '#include "nimbase.h"\nstruct Cell {\nint count;\n};\n';
  const own = (name: string) =>
    `static char* ${name}[2] = {\n"};",\n"};"};\nvoid use_${name}(void) {\nif (1) {\nputs("}");\n}\nputs("}");\n}\n`;
  const inline = (temporary: string) => `static N_INLINE(int, one)(void) {\nint ${temporary} = 1;\n}\n`;
  expect(mergeC([shared + inline('T1_') + own('a'), shared + inline('T2_') + own('b')])).toBe(
    `${shared}${inline('T1_')}${own('a')}#include "nimbase.h"\n${own('b')}`,
  );
});
