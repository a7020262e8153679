/** Fills a generated type with members. */
import { condition } from './controls.js';
import type { TypeDraft } from './draft.js';
import { addComputedControl, addParseInstance, addValueInstance } from './instances.js';
import { addSeqMember } from './members.js';
import { objectInStream } from './objects.js';

/** A field of the type itself, under an `if`. */
function addRecursion(type: TypeDraft): void {
  const present = condition(type);
  const item = objectInStream(type, { mayReadToEnd: false, repeated: false, isPlain: false }, false, type);
  type.seq.push({ id: type.choices.name('member', 'again'), ...item.keys, if: present.source });
  type.writers.push((object) => (present.value(object) ? item.write(object, 0).pieces : []));
}

export function fillType(type: TypeDraft, mayReadToEnd: boolean): void {
  const { choices, random } = type;
  // With controls from outside, the `if` of the recursion could be true for ever, and `_parent` would have two types.
  const recurs =
    type.outer !== undefined && type.controls.length + type.params.length === 0 && choices.tries('recursion', 50);
  const count = Math.max(
    1,
    Math.min(choices.membersLeft, random.between(type.depth === 0 ? 2 : 1, type.depth === 0 ? 4 : 3)),
  );
  for (let at = 1; at <= count; at++) {
    if (choices.tries('value-instances', 20)) addComputedControl(type);
    if (choices.membersLeft > 0 && choices.tries('parse-instances', 30)) addParseInstance(type);
    addSeqMember(type, mayReadToEnd && !recurs && at === count);
  }
  if (recurs) addRecursion(type);
  for (let tries = 0; tries < 2; tries++) if (choices.tries('value-instances', 50)) addValueInstance(type);
}
