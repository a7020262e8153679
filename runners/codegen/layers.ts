/**
 * Splits a build for languages in which all formats share one namespace. There a format named `string` or `system`
 * would hide that class from its neighbours, so it must be visible only to the units that need it.
 */
import type { Contents, FormatUnit, Unit } from '../target.js';

export interface Layer {
  /** Unique, and safe as a file name. */
  name: string;
  units: Unit[];
  /** The earlier layers that it is compiled against. */
  below: Layer[];
}

/** In the order of building. The first has all that needs no intrusive format, and may be empty. */
export function layersOf(contents: Contents, isIntrusive: (unit: FormatUnit) => boolean): [Layer, ...Layer[]] {
  const units = [...contents.formats, ...contents.helpers, ...contents.specs];
  const wants = new Map<Unit, string[]>(contents.specs.map((spec) => [spec, spec.wants]));
  const uses = (unit: Unit, key: string): boolean => unit.needs.includes(key) || !!wants.get(unit)?.includes(key);
  const intrudersOf = new Map(units.map((unit) => [unit, [] as string[]]));
  for (const intruder of contents.formats.filter(isIntrusive)) {
    const reached = new Set([intruder.key]);
    for (const key of reached) for (const unit of units) if (uses(unit, key)) reached.add(unit.key);
    for (const unit of units) if (reached.has(unit.key)) intrudersOf.get(unit)?.push(intruder.key);
  }

  const first: Layer = { name: 'layer0', units: [], below: [] };
  const groups = [{ intruders: [] as string[], layer: first }];
  for (const [unit, intruders] of [...intrudersOf].sort(([, left], [, right]) => left.length - right.length)) {
    const visible = groups.filter((group) => group.intruders.every((key) => intruders.includes(key)));
    const same = visible.find((group) => group.intruders.length === intruders.length);
    if (same) {
      same.layer.units.push(unit);
    } else {
      const below = visible.map(({ layer }) => layer);
      groups.push({ intruders, layer: { name: `layer${groups.length}`, units: [unit], below } });
    }
  }
  return [first, ...groups.slice(1).map(({ layer }) => layer)];
}
