/** Which fields, switch cases and instances of each format no assertion reaches. Nothing is run to find out. */
import type { YamlPath } from '../../support/yaml.js';
import { nodesOfCheck } from '../expression/nodes.js';
import { typeNamesOf, typesWithin, type Member } from '../ksy/declarations.js';
import { Model } from '../ksy/model.js';
import type { Suite } from '../plan.js';
import { casesReachedBy } from './switch-cases.js';

export interface Part {
  kind: 'field' | 'case' | 'instance';
  /** `width` at the top level, `chunk.body` in a type, and `chunk.body: "IHDR"` for a case. */
  path: string;
}

export interface LocatedPart extends Part {
  location: YamlPath;
  reached: boolean;
}

/** The labels of the cases that are reached, for each member that is. */
type Reached = Map<Member, Set<string>>;

function reachedBy(suite: Suite, model: Model): Reached {
  const reached: Reached = new Map();
  for (const test of suite.tests) {
    if (test.kind !== 'test') continue;
    for (const node of test.checks.flatMap(nodesOfCheck)) {
      const member = node.kind === 'field' ? model.memberOf(node.field) : undefined;
      if (member && !reached.has(member)) reached.set(member, new Set());
    }
    for (const [member, label] of casesReachedBy(test.checks, model)) reached.get(member)?.add(label);
  }
  return reached;
}

function partsOfMember(member: Member, labels: Set<string> | undefined): LocatedPart[] {
  const { name, owner, role, location } = member;
  if (role === 'param' || name.startsWith('_unnamed')) return [];
  const path = owner.outer ? `${owner.path.slice(1).join('::')}.${name}` : name;
  const cases = typeNamesOf(member).flatMap(([label]): LocatedPart[] => {
    if (label === undefined) return [];
    const reached = labels?.has(label) ?? false;
    return [{ kind: 'case', path: `${path}: ${label}`, location: [...location, 'type', 'cases', label], reached }];
  });
  return [{ kind: role === 'seq' ? 'field' : 'instance', path, location, reached: labels !== undefined }, ...cases];
}

/** Every part of the suite's own formats, by format id. A test of one format also counts for those that it imports. */
export function partsOf(suite: Suite, model: Model): Map<string, LocatedPart[]> {
  const reached = reachedBy(suite, model);
  const parts = new Map<string, LocatedPart[]>();
  for (const { id, own, problem } of suite.formats.values()) {
    const root = own && !problem ? model.rootOf(id) : undefined;
    if (!root) continue;
    const members = typesWithin(root).flatMap((type) => [...type.members.values()]);
    parts.set(
      id,
      members.flatMap((member) => partsOfMember(member, reached.get(member))),
    );
  }
  return parts;
}

/** By format id: how many parts it has, and those that no assertion reaches. */
export function coverageOf(suite: Suite): Record<string, { total: number; unreached: Part[] }> {
  const entries = [...partsOf(suite, new Model(suite.formats))].map(([id, parts]) => {
    const unreached = parts.filter(({ reached }) => !reached).map(({ kind, path }) => ({ kind, path }));
    return [id, { total: parts.length, unreached }] as const;
  });
  return Object.fromEntries(entries);
}
