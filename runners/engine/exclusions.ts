/** Remembers which units do not build, and why, and works out what can still be built. */
import { failedVerdict, type Verdict } from '../../aggregate/results/result.js';
import { clip } from '../../aggregate/results/printable.js';
import type { Blame, Contents, Unit } from '../target.js';
import type { EngineSpec } from './sources.js';

const MAX_MESSAGE = 4000;

export type Fault = Pick<Blame, 'message'> & Partial<Blame>;

export class Exclusions {
  private readonly units: Map<string, Unit>;
  private readonly faults = new Map<string, Fault>();

  constructor(private readonly all: Contents) {
    this.units = new Map([...all.formats, ...all.helpers, ...all.specs].map((unit) => [unit.key, unit]));
  }

  /** The keys, and those of their direct and indirect dependencies, nearest first. */
  private reach(keys: readonly string[]): Set<string> {
    const reached = new Set(keys);
    for (const key of reached) this.units.get(key)?.needs.forEach((needed) => reached.add(needed));
    return reached;
  }

  /** The deepest dependency of the unit that does not build, or else the unit. Its own error may only follow from theirs. */
  private culprit(key: string): string | undefined {
    return [...this.reach([key])].findLast((each) => this.faults.has(each));
  }

  drop(key: string, fault: Fault): void {
    if (!this.faults.has(key)) this.faults.set(key, fault);
  }

  /** Drops the units of these contents that are blamed. Returns whether there was any. */
  dropBlamed({ formats, helpers, specs }: Contents, blamed: readonly Blame[]): boolean {
    const owners = new Map([...formats, ...helpers, ...specs].flatMap((unit) => unit.files.map((f) => [f.path, unit])));
    for (const blame of blamed) {
      const owner = owners.get(blame.path);
      if (owner) this.drop(owner.key, blame);
    }
    return blamed.some(({ path }) => owners.has(path));
  }

  verdictOf(spec: EngineSpec): Verdict | undefined {
    const key = this.culprit(spec.key);
    const fault = key === undefined ? undefined : this.faults.get(key);
    if (!fault) return undefined;
    const failure = {
      message: clip(fault.message, MAX_MESSAGE),
      file_name: fault.path,
      line_num: fault.line?.toString(),
    };
    return failedVerdict(key === spec.key ? 'spec_build_failed' : 'format_build_failed', 'build_error', failure);
  }

  /** The specs, with the formats and helpers that they use and that are not excluded. No spec may be excluded itself. */
  contentsFor(specs: EngineSpec[]): Contents {
    const wanted = specs.flatMap(({ wants }) => wants).filter((key) => this.culprit(key) === undefined);
    const keys = this.reach([...specs.map(({ key }) => key), ...wanted]);
    const formats = this.all.formats.filter(({ key }) => keys.has(key));
    return { formats, helpers: this.all.helpers.filter(({ key }) => !this.faults.has(key)), specs };
  }
}
