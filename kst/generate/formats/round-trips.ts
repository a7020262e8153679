/** Says which samples no writer can be expected to reproduce. Their tests get `roundtrip: false`. */
import type { Member } from '../../ksy/declarations.js';
import type { Model } from '../../ksy/model.js';
import { constructsOf, typesReadBy } from '../constructs.js';

/** Whether the member steps over bytes or bits that its value does not keep. */
function dropsData(member: Member, model: Model): boolean {
  const constructs = constructsOf(member, model);
  const isSized = 'size' in member.keys || constructs.includes('size-eos');
  return constructs.some((each) => each === 'substreams' || each === 'bits' || (each === 'terminator' && isSized));
}

/** The member and all that were read inside it. */
function membersWithin(member: Member, reached: ReadonlySet<Member>, model: Model): Member[] {
  const found = new Set([member]);
  for (const outer of found) {
    const inner = typesReadBy(outer, model).flatMap((type) => [...type.members.values()]);
    for (const each of inner) if (reached.has(each)) found.add(each);
  }
  return [...found];
}

/** An instance in its type's own stream overlaps a field of `seq`. Where it drops data, a writer puts zeros into that field. */
function erasesField(member: Member, reached: ReadonlySet<Member>, model: Model): boolean {
  if (member.role !== 'parse-instance' || (member.keys.io ?? '_io') !== '_io') return false;
  return membersWithin(member, reached, model).some((each) => dropsData(each, model));
}

/** With `include`, an object must write its own terminator, and a generated type does not read it. */
function losesTerminator(member: Member, model: Model): boolean {
  return member.keys.include === true && typesReadBy(member, model).length > 0;
}

export function canBeWrittenBack(reached: ReadonlySet<Member>, model: Model): boolean {
  // A writer's zlib compresses to another length than the one in the `size` field.
  return ![...reached].some(
    (member) => member.keys.process === 'zlib' || erasesField(member, reached, model) || losesTerminator(member, model),
  );
}
