/** Counts how often samples reach each field, instance, switch case, `if` branch and enum member of their formats. */
import type { YamlPath } from '../../support/yaml.js';
import { typeNamesOf, typesWithin, type EnumSpec, type Member, type TypeSpec } from '../ksy/declarations.js';
import type { Model } from '../ksy/model.js';
import type { ReadError } from './errors.js';
import type { Reading } from './interpreter.js';
import { shortNameOf } from './members.js';
import type { Observer } from './state.js';
import { entriesOf } from './tree.js';

export interface CoveredPart {
  kind: 'field' | 'instance' | 'case' | 'branch' | 'enum member';
  /** The member or enum, such as `chunk.body`. */
  owner: string;
  /** The case's label, `true` or `false` for a branch, or the name of the enum's member. */
  label?: string;
  /** In the `.ksy`. */
  line: number;
  hits: number;
}

/** The key under which a member's own hits are counted, beside those of its cases and branches. */
const ITSELF = '';

export class Coverage implements Observer {
  private readonly hits = new Map<Member | EnumSpec, Map<string, number>>();

  constructor(private readonly model: Model) {}

  private count(owner: Member | EnumSpec, key: string): void {
    const counts = this.hits.get(owner) ?? new Map<string, number>();
    this.hits.set(owner, counts.set(key, (counts.get(key) ?? 0) + 1));
  }

  member(member: Member): void {
    this.count(member, ITSELF);
  }

  branch(member: Member, taken: boolean): void {
    this.count(member, `if ${taken}`);
  }

  switchCase(member: Member, label: string | undefined): void {
    if (label !== undefined) this.count(member, `case ${label}`);
  }

  enumMember(spec: EnumSpec, name: string): void {
    this.count(spec, name);
  }

  /** Every part of one format, in the order of its lines. */
  partsOf(id: string): CoveredPart[] {
    const root = this.model.rootOf(id);
    const parts = (root ? typesWithin(root) : []).flatMap((type) => [
      ...[...type.members.values()].flatMap((member) => this.partsOfMember(member)),
      ...[...type.enums.values()].flatMap((spec) => this.partsOfEnum(spec, type)),
    ]);
    return parts.sort((left, right) => left.line - right.line);
  }

  private at(
    owner: Member | EnumSpec,
    key: string,
    type: TypeSpec,
    location: YamlPath,
  ): Pick<CoveredPart, 'line' | 'hits'> {
    return {
      line: this.model.placeOf(type.path[0] ?? '', location).line ?? 1,
      hits: this.hits.get(owner)?.get(key) ?? 0,
    };
  }

  private partsOfMember(member: Member): CoveredPart[] {
    if (member.role === 'param') return [];
    const owner = shortNameOf(member);
    const at = (key: string, ...path: string[]): Pick<CoveredPart, 'line' | 'hits'> =>
      this.at(member, key, member.owner, [...member.location, ...path]);
    const labels = typeNamesOf(member).flatMap(([label]) => label ?? []);
    const outcomes = member.conditional ? ['true', 'false'] : [];
    return [
      { kind: member.role === 'seq' ? 'field' : 'instance', owner, ...at(ITSELF) },
      ...labels.map((label): CoveredPart => ({
        kind: 'case',
        owner,
        label,
        ...at(`case ${label}`, 'type', 'cases', label),
      })),
      ...outcomes.map((label): CoveredPart => ({ kind: 'branch', owner, label, ...at(`if ${label}`, 'if') })),
    ];
  }

  private partsOfEnum(spec: EnumSpec, type: TypeSpec): CoveredPart[] {
    const location = [...type.location, 'enums', spec.path.at(-1) ?? ''];
    const owner = spec.path.slice(1).join('::');
    return Array.from(spec.members, ([label, value]) => ({
      kind: 'enum member',
      owner,
      label,
      ...this.at(spec, label, type, [...location, String(value)]),
    }));
  }
}

/** Reads every instance, so that the reading's observer sees all that the data holds. Returns what kept it from that. */
export function readEverything({ root, error }: Reading): ReadError | undefined {
  if (error && !error.isParseError) return error;
  let incomplete: ReadError | undefined;
  for (const entry of entriesOf(root))
    if (entry.kind === 'error' && !entry.error.isParseError) incomplete = entry.error;
  return incomplete;
}
