/** The controls above the matrix and the list of causes. */
import type { JSX } from 'preact';
import { STATUSES } from '../../aggregate/results/result.js';
import { Link, usePage } from './context.js';
import { STATUS_NAMES } from './outcome.js';
import { NO_FILTERS, type View } from './view.js';

type Choices = readonly (readonly [value: string, text: string])[];

const STATUS_CHOICES: Choices = [
  ['', 'any'],
  ['failing', 'any failure'],
  ['unexpected', 'unexpected'],
  ['new', 'newly failing'],
  ['known', 'known failure'],
  ['mixed', 'jobs disagree'],
  ['changed', 'changed'],
  ['flaky', 'flaky'],
  ...STATUSES.map((status) => [status, STATUS_NAMES[status]] as const),
];
const COLUMN_CHOICES: Choices = [
  ['', 'by language'],
  ['environment', 'by environment'],
];
const ORDER_CHOICES: Choices = [
  ['', 'worst first'],
  ['name', 'by name'],
];

function Search({ name, label, hint }: { name: 'test' | 'job'; label: string; hint: string }): JSX.Element {
  const { view, go } = usePage();
  return (
    <div class="control wide">
      <label for={`${name}-filter`}>{label}</label>
      <input
        id={`${name}-filter`}
        type="search"
        placeholder={hint}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={view[name]}
        onInput={(event) => go({ [name]: event.currentTarget.value }, 'replace')}
      />
    </div>
  );
}

function Choice({ name, label, choices }: { name: keyof View; label: string; choices: Choices }): JSX.Element {
  const { view, go } = usePage();
  return (
    <div class="control">
      <label for={`${name}-choice`}>{label}</label>
      <select id={`${name}-choice`} value={view[name]} onChange={(event) => go({ [name]: event.currentTarget.value })}>
        {choices.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Filters({ matrix, jobsOnly }: { matrix?: boolean; jobsOnly?: boolean }): JSX.Element {
  const { view } = usePage();
  return (
    <div class="filters" role="search">
      {!jobsOnly && <Search name="test" label="Test" hint="bits, expr_*" />}
      <Search name="job" label="Job" hint="python, cpp*" />
      {matrix && <Choice name="status" label="Status" choices={STATUS_CHOICES} />}
      {matrix && <Choice name="columns" label="Columns" choices={COLUMN_CHOICES} />}
      {matrix && <Choice name="order" label="Rows" choices={ORDER_CHOICES} />}
      {(view.test || view.job || view.status || view.cause) && (
        <Link class="button" to={NO_FILTERS}>
          Clear filters
        </Link>
      )}
    </div>
  );
}
