/** A parsed YAML file that can say where each of its values is written. `yaml.ts` makes one. */
import type { Document, ParsedNode } from 'yaml';
import type { Place } from './errors.js';

export type YamlPath = readonly PropertyKey[];

export interface YamlFile {
  file: string;
  text: string;
  /** Every scalar in it is a string, so that writing it back changes none. */
  document: Document.Parsed;
  /** Plain data, with aliases and `<<` expanded. `null` for an empty file. */
  data: unknown;
  /** The node at a path, through aliases. */
  nodeAt(path: YamlPath): ParsedNode | undefined;
  /** Where a value or its key is written; for a path that is not there, the nearest one that is. */
  placeOf(path: YamlPath, part?: 'key' | 'value'): Required<Place>;
  placeAt(offset: number): Required<Place>;
}
