/** Records which parts of a format one reading reaches. */
import { typeNamesOf, type Member } from '../ksy/declarations.js';
import type { Observer } from '../reference/state.js';
import { nameOfMember } from '../reference/walk/outline.js';

/** The keys of all that data can reach in a member, as `Reach.parts` spells them. */
export function partsOfMember(member: Member): string[] {
  if (member.role === 'param') return [];
  const key = nameOfMember(member);
  const cases = typeNamesOf(member).flatMap(([label]) => (label === undefined ? [] : `${key} case ${label}`));
  return [key, ...(member.conditional ? [`${key} absent`] : []), ...cases];
}

export class Reach implements Observer {
  /** A key for each member, false `if` and switch case that was reached. */
  readonly parts = new Set<string>();
  readonly members = new Set<Member>();
  /** The member that was begun last. After an error, it is the one that failed or one inside that. */
  last: Member | undefined;
  /** How many members were begun, counting each time. */
  steps = 0;

  member(member: Member): void {
    this.last = member;
    this.steps++;
    if (this.members.has(member)) return;
    this.members.add(member);
    this.parts.add(nameOfMember(member));
  }

  branch(member: Member, taken: boolean): void {
    if (!taken) this.parts.add(`${nameOfMember(member)} absent`);
  }

  switchCase(member: Member, label: string | undefined): void {
    this.parts.add(`${nameOfMember(member)} case ${label ?? '_'}`);
  }
}

/** Adds the parts to `known`, and says whether any was new. */
export function addsTo(known: Set<string>, parts: Iterable<string>): boolean {
  const before = known.size;
  for (const part of parts) known.add(part);
  return known.size > before;
}
