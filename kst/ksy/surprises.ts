/** Finds the scalars of a `.ksy` that the compiler's YAML 1.1 reads in an unexpected way, such as `010` or `off`. */
import { isPair, isScalar, visit } from 'yaml';
import type { Problem } from '../../support/errors.js';
import type { Format } from '../plan.js';
import { parseKsy, readScalar } from './document.js';

/** The compiler generates no code from the values of these keys. */
const PROSE_KEYS = /^(-\D.*|doc|doc-ref|xref|title|application|tags|license|file-extension)$/;
const BOOLEAN_KEYS = /^(size-eos|consume|include|eos-error|ks-debug|ks-opaque-types|in-enum)$/;

function surpriseIn(source: string, key: string): string | undefined {
  const value = readScalar(source);
  if (value === source) return undefined;
  const reads = `YAML reads \`${source}\` as ${String(value)}`;
  if (/^(yes|no|on|off)$/i.test(source))
    return BOOLEAN_KEYS.test(key) ? undefined : `${reads}. Quote it if it is a name.`;
  if (source.includes(':')) return `${reads}, in base 60. Quote it.`;
  if (/^[-+]?0[0-7_]+$/.test(source) && Number(source.replaceAll('_', '')) !== Number(value)) {
    return `${reads}, in octal. Remove the leading zero, or write ${String(value)}.`;
  }
  return key === 'ks-version' && String(value) !== source ? `${reads}. Quote it.` : undefined;
}

export function surprisesIn({ text, file, problem }: Format): Problem[] {
  if (problem || !/\b(yes|no|on|off|0[0-7_]+|\d+:\d+|\d\.\d+0)\b/i.test(text.replaceAll('switch-on', ''))) return [];
  const yaml = parseKsy(text, file);
  const found: Problem[] = [];
  visit(yaml.document, {
    Pair: (_, { key }) => (isScalar(key) && PROSE_KEYS.test(String(key.value)) ? visit.SKIP : undefined),
    Scalar(_, node, ancestors) {
      const holder = ancestors.at(-1);
      const key = isPair(holder) && isScalar(holder.key) ? String(holder.key.value) : '';
      const message = node.type === 'PLAIN' && !node.tag ? surpriseIn(node.source ?? '', key) : undefined;
      if (message) found.push({ ...yaml.placeAt(node.range?.[0] ?? 0), message });
    },
  });
  return found;
}
