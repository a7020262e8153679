/** The JSON Schemas in `schemas/`, made from the definitions that validate those files. `npm run schemas` writes them. */
import * as z from 'zod';
import { ciJsonSchema } from '../aggregate/results/ci-json-schema.js';
import { kstSchemaFor } from '../kst/suite/kst-schema.js';
import { MESSAGE_LANGUAGES } from '../runners/targets/index.js';
import { settingsSchema } from '../ci/pipeline/settings-schema.js';
import { eventSchema } from './terminal/event-schema.js';

const DEFINITIONS = {
  kst: ['A kstest test (.kst)', kstSchemaFor(MESSAGE_LANGUAGES)],
  settings: ['kstest settings (kstest.yaml)', settingsSchema],
  ci: ['The results of one job (ci.json)', ciJsonSchema],
  events: ['One line of `kstest run --reporter json`', eventSchema],
} as const;

/** By file name. Draft 7 is the one that editors read. */
export function renderSchemas(): Map<string, string> {
  const files = Object.entries(DEFINITIONS).map(([name, [title, definition]]): [string, string] => {
    const schema = { title, ...z.toJSONSchema(definition, { io: 'input', target: 'draft-7' }) };
    return [`${name}.schema.json`, `${JSON.stringify(schema, undefined, 2)}\n`];
  });
  return new Map(files);
}
