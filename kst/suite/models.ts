/** Gives each `.kst` the model in which its ids mean the right formats. */
import { Model } from '../ksy/model.js';
import type { FormatLoader } from './formats.js';
import type { KstFile } from './kst-file.js';

export class Models {
  /** For a suite in which each id has one format. */
  private readonly whole: Model;
  private readonly byFiles = new Map<string, Model>();

  constructor(private readonly loader: FormatLoader) {
    this.whole = new Model(loader.formats);
  }

  forTests(file: string, kst: KstFile): Model {
    const imports = 'drafts' in kst ? kst.drafts.flatMap((draft) => draft.imports) : [];
    const needed = [...(kst.id ? [kst.id] : []), ...imports].flatMap(({ text }) => {
      const candidates = this.loader.candidates(text, file);
      return candidates.length === 1 ? candidates : [];
    });
    if (this.loader.sets.length === 1) return this.whole;
    const formats = this.loader.visibleFrom(file, needed);
    const key = [...formats.values()]
      .map((format) => format.file)
      .sort()
      .join('\n');
    const model = this.byFiles.get(key) ?? new Model(formats);
    this.byFiles.set(key, model);
    return model;
  }
}
