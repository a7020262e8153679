/** Writes a cause as Markdown that can be pasted into Kaitai's issue tracker. */
import { counted, showControls } from '../../../aggregate/results/printable.js';
import type { Meta } from '../../../aggregate/results/result.js';
import { EXAMPLE_ID, filesOf, idOf } from '../../../kst/generate/examples/example.js';
import { render } from '../../../runners/assets.js';
import type { Cause } from './causes.js';

const MESSAGE_LINES = 12;

export function causeReport(job: string, meta: Meta | undefined, cause: Cause): string {
  const { example, verdict, traits, shrunk, similar } = cause;
  const id = idOf(example);
  const message = (verdict.failure?.message ?? '').replaceAll(id.slice(EXAMPLE_ID.length), '');
  const files = [...filesOf(example, EXAMPLE_ID)].flatMap(([name, text]) =>
    typeof text === 'string' ? { name, text } : [],
  );
  const outcome =
    verdict.status === 'failed'
      ? verdict.reason === 'assertion'
        ? 'a wrong value'
        : 'an error'
      : verdict.status.replaceAll('_', ' ');
  return render('authoring/shrink/assets/cause-report.md.hbs', {
    job,
    outcome,
    traits: traits.map((trait) => `\`${trait}\``).join(', ') || 'plain fields',
    files,
    message: showControls(message).split('\n').slice(0, MESSAGE_LINES).join('\n'),
    tools: Object.entries(meta?.tools ?? {}).map(([role, version]) => ({ role, version })),
    shrunk: shrunk.map((name) => `\`${name}\``).join(', '),
    similar: similar.length > 0 ? counted(similar.length, 'more test') : '',
  });
}
