/**
 * Splits a build for languages in which all formats share one namespace. There a format named `string` or `system`
 * would hide that class from the other formats, so it must be visible only to the units that need it.
 */
import type { Contents, FormatUnit, Unit } from '../target.js';

export interface Layer {
  /** Unique, and safe as a file name. */
  name: string;
  units: Unit[];
  /** The earlier layers that it is compiled against. */
  below: Layer[];
}

/**
 * Returns the layers in the order of building. `hidesName` picks the formats that would hide a class. The first layer
 * has every unit that needs none of those, and may be empty.
 */
export function layersOf(contents: Contents, hidesName: (unit: FormatUnit) => boolean): [Layer, ...Layer[]] {
  const units = [...contents.formats, ...contents.helpers, ...contents.specs];
  const wants = new Map<Unit, string[]>(contents.specs.map((spec) => [spec, spec.wants]));
  const uses = (unit: Unit, key: string): boolean => unit.needs.includes(key) || !!wants.get(unit)?.includes(key);
  const hidersUsedBy = new Map(units.map((unit) => [unit, [] as string[]]));
  for (const hider of contents.formats.filter(hidesName)) {
    const reached = new Set([hider.key]);
    for (const key of reached) for (const unit of units) if (uses(unit, key)) reached.add(unit.key);
    for (const unit of units) if (reached.has(unit.key)) hidersUsedBy.get(unit)?.push(hider.key);
  }

  const first: Layer = { name: 'layer0', units: [], below: [] };
  const groups = [{ hiders: [] as string[], layer: first }];
  for (const [unit, hiders] of [...hidersUsedBy].sort(([, left], [, right]) => left.length - right.length)) {
    const visible = groups.filter((group) => group.hiders.every((key) => hiders.includes(key)));
    const same = visible.find((group) => group.hiders.length === hiders.length);
    if (same) {
      same.layer.units.push(unit);
    } else {
      const below = visible.map(({ layer }) => layer);
      groups.push({ hiders, layer: { name: `layer${groups.length}`, units: [unit], below } });
    }
  }
  return [first, ...groups.slice(1).map(({ layer }) => layer)];
}
