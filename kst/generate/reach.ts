/** Records which parts of a format one reading reaches. */
import type { EnumSpec, Member } from '../ksy/declarations.js';
import type { Observer } from '../reference/state.js';

export function keyOfMember({ owner, name }: Member): string {
  return `${owner.path.join('::')}.${name}`;
}

export class Reach implements Observer {
  /** A key for each member, outcome of an `if`, switch case and enum member that was reached. */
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
    this.parts.add(keyOfMember(member));
  }

  branch(member: Member, taken: boolean): void {
    if (!taken) this.parts.add(`${keyOfMember(member)} absent`);
  }

  switchCase(member: Member, label: string | undefined): void {
    this.parts.add(`${keyOfMember(member)} case ${label ?? '_'}`);
  }

  enumMember({ path }: EnumSpec, name: string): void {
    this.parts.add([...path, name].join('::'));
  }
}

/** Adds the parts to `known`, and says whether any was new. */
export function addsTo(known: Set<string>, parts: Iterable<string>): boolean {
  const before = known.size;
  for (const part of parts) known.add(part);
  return known.size > before;
}
