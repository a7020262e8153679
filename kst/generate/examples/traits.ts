/** What an example is made of. Two small examples with the same traits that fail alike count as one cause. */
import { isMapping, typeNamesOf } from '../../ksy/declarations.js';
import type { Model } from '../../ksy/model.js';
import { constructsOf, membersOf, namesIn } from '../constructs.js';
import { expressionsOf } from '../expression-keys.js';
import { KEYWORD_NAMES, RISKY_NAMES } from '../risky-names.js';

const OPTIONS = ['include', 'consume', 'eos-error', 'doc'];
const OPERATIONS =
  /(?<= )([-+*/%&|^?]|<<|>>|and|or)(?= )|\.(to_i|to_s|length|size|first|last|min|max|reverse|substring|eof|pos|as)\b|\bnot\b|~/g;

/** All keywords are one trait: a compiler that does not escape one has the same bug with the others. */
function traitsOfName(name: string): string[] {
  if (KEYWORD_NAMES.has(name)) return ['a keyword'];
  return RISKY_NAMES.has(name) ? [`the name ${name}`] : [];
}

/** Sorted: the constructs, and finer things such as `include`, `.to_i` or the name `close`. */
export function traitsOf(model: Model): string[] {
  const traits = membersOf(model).flatMap((member) => {
    const { keys } = member;
    const hasWideBits = typeNamesOf(member).some(([, name]) => Number(/^b(\d+)/.exec(name ?? '')?.[1]) > 32);
    return [
      ...constructsOf(member, model),
      ...OPTIONS.filter((key) => key in keys),
      ...(isMapping(keys.valid)
        ? Object.keys(keys.valid).filter((key) => ['any-of', 'in-enum', 'expr'].includes(key))
        : []),
      ...expressionsOf(keys).flatMap((source) => source.match(OPERATIONS) ?? []),
      ...namesIn(member, model).flatMap(traitsOfName),
      ...(hasWideBits ? ['over 32 bits'] : []),
    ];
  });
  return [...new Set(traits)].sort();
}
