/** Writes a shrunken failure as Markdown, ready to paste into a bug report. */
import { counted, showControls } from '../../../aggregate/results/printable.js';
import type { Meta } from '../../../aggregate/results/result.js';
import { describeTerm, filesOf } from '../../../kst/generate/expressions/files.js';
import { render } from '../../../runners/assets.js';
import { idOf } from './job-judge.js';
import type { Finding } from './shrink.js';

const MESSAGE_LINES = 12;

export function bugReport(job: string, meta: Meta | undefined, { term, verdict, tests }: Finding): string {
  const message = (verdict.failure?.message ?? '').replace(new RegExp(idOf(term), 'gi'), 'bug');
  return render('authoring/shrink/assets/bug-report.md.hbs', {
    ...filesOf('bug', term),
    job,
    title: describeTerm(term),
    status: verdict.status,
    message: showControls(message).split('\n').slice(0, MESSAGE_LINES).join('\n'),
    tools: Object.entries(meta?.tools ?? {}).map(([role, version]) => ({ role, version })),
    count: counted(tests.length, 'generated test'),
    example: tests[0],
  });
}
