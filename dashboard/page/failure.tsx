/** One failure in the opened cell: both values, the message, the bytes, and the failing cases. */
import type { JSX } from 'preact';
import { contrastOf, type Excerpt } from '../../aggregate/results/contrast.js';
import { describeRange, hexRows } from '../../aggregate/results/hex-view.js';
import { visible } from '../../aggregate/results/printable.js';
import { faultRemarks } from '../../aggregate/results/remarks.js';
import type { ByteExcerpt, Failure } from '../../aggregate/results/result.js';
import type { CaseSummary } from '../site-data.js';
import { STATUS_NAMES } from './outcome.js';
import { Capped } from './parts.js';

/** Characters on each side of the first difference of two values. */
const CONTEXT = 300;

export function Text({ title, text }: { title: string; text?: string | null }): JSX.Element | null {
  if (!text) return null;
  return (
    <section>
      <h3>{title}</h3>
      <pre tabIndex={0}>{visible(text)}</pre>
    </section>
  );
}

function Value({ text = '', excerpt }: { text?: string; excerpt?: Excerpt }): JSX.Element {
  if (!excerpt) return <>{visible(text)}</>;
  return (
    <>
      {excerpt.before}
      <mark>{excerpt.differing}</mark>
      {excerpt.after}
    </>
  );
}

function Values({ failure }: { failure: Failure }): JSX.Element | null {
  const { expression = '', expected, actual } = failure;
  if (expected === undefined && actual === undefined) return null;
  const contrast = contrastOf(failure, CONTEXT);
  return (
    <>
      <dl class="values">
        <dt>Expression</dt>
        <dd>{visible(expression)}</dd>
        <dt>Expected</dt>
        <dd class="expected">
          <Value text={expected} excerpt={contrast?.expected} />
        </dd>
        <dt>Actual</dt>
        <dd class="actual">
          <Value text={actual} excerpt={contrast?.actual} />
        </dd>
      </dl>
      {contrast && <p class="quiet">Marked: the {contrast.remark}.</p>}
    </>
  );
}

function HexView({ bytes }: { bytes: ByteExcerpt }): JSX.Element {
  const marked = (text: string, isInValue: boolean): JSX.Element | string => (isInValue ? <mark>{text}</mark> : text);
  return (
    <section>
      <h3>The value: {describeRange(bytes)}</h3>
      <pre class="hex" tabIndex={0}>
        {hexRows(bytes).map(({ offset, cells }) => [
          `${offset} `,
          cells.map(({ hex, isInValue }) => [' ', marked(hex, isInValue)]),
          '  ',
          cells.map(({ character, isInValue }) => marked(character, isInValue)),
          '\n',
        ])}
      </pre>
    </section>
  );
}

export function FailureText({ job, failure }: { job: string; failure: Failure }): JSX.Element {
  const place = [failure.file_name, failure.line_num].filter(Boolean).join(':');
  return (
    <>
      {faultRemarks(job, failure).map((remark) => (
        <p key={remark} class="notice">
          {remark}
        </p>
      ))}
      <Values failure={failure} />
      {failure.bytes && <HexView bytes={failure.bytes} />}
      <Text title={place ? `Message, from ${place}` : 'Message'} text={failure.message} />
    </>
  );
}

export function FailingCases({ cases }: { cases: CaseSummary }): JSX.Element {
  return (
    <section>
      <h3>
        Failing cases ({cases.failing.length} of {cases.total})
      </h3>
      <Capped class="remarks" items={cases.failing} first={20}>
        {({ name, status, message }) => (
          <li key={name}>
            <b>{visible(name)}</b>: {message ?? STATUS_NAMES[status]}
          </li>
        )}
      </Capped>
    </section>
  );
}
