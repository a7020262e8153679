/** Which fields, switch cases and instances of each format no assertion reaches. Nothing is run to find out. */
import type { YamlPath } from '../../support/yaml.js';
import { nodesOfCheck } from '../expression/nodes.js';
import { typeNamesOf, typesWithin, type Member } from '../ksy/declarations.js';
import { Model } from '../ksy/model.js';
import type { Format, Suite } from '../plan.js';
import { splitSuite } from './format-sets.js';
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

/** For each member that an assertion reaches, by `keyOf`: the labels of its cases that are reached. */
type Reached = Map<string, Set<string>>;

/** The same in every set of formats that has the member's file. */
function keyOf({ owner, name }: Member, model: Model): string {
  return [model.formats.get(owner.path[0] ?? '')?.file, ...owner.path, name].join(' ');
}

function addReached(reached: Reached, suite: Suite, model: Model): void {
  for (const test of suite.tests) {
    if (test.kind !== 'test') continue;
    for (const node of test.checks.flatMap(nodesOfCheck)) {
      const member = node.kind === 'field' ? model.memberOf(node.field) : undefined;
      if (member && !reached.has(keyOf(member, model))) reached.set(keyOf(member, model), new Set());
    }
    for (const [member, label] of casesReachedBy(test.checks, model)) reached.get(keyOf(member, model))?.add(label);
  }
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

export interface FormatCoverage {
  format: Format;
  /** The model that the format is in. */
  model: Model;
  parts: LocatedPart[];
}

/** Every part of the suite's own formats. A test of one format also counts for those that it imports. */
export function partsOf(suite: Suite): FormatCoverage[] {
  const reached: Reached = new Map();
  const sets = splitSuite(suite).map((set) => ({ set, model: new Model(set.formats) }));
  for (const { set, model } of sets) addReached(reached, set, model);
  return sets.flatMap(({ set, model }) =>
    [...set.formats.values()].flatMap((format) => {
      const root = format.own && !format.problem ? model.rootOf(format.id) : undefined;
      if (!root) return [];
      const members = typesWithin(root).flatMap((type) => [...type.members.values()]);
      return {
        format,
        model,
        parts: members.flatMap((member) => partsOfMember(member, reached.get(keyOf(member, model)))),
      };
    }),
  );
}

/** How many parts each format has, and those that no assertion reaches. The key is the id, or the file if ids are shared. */
export function coverageOf(suite: Suite): Record<string, { total: number; unreached: Part[] }> {
  const entries = partsOf(suite).map(({ format, parts }) => {
    const unreached = parts.filter(({ reached }) => !reached).map(({ kind, path }) => ({ kind, path }));
    return [format.name === undefined ? format.id : format.file, { total: parts.length, unreached }] as const;
  });
  return Object.fromEntries(entries);
}
