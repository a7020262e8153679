/** The reader's filters, tab and opened cell. They are kept in the URL's fragment, which also works from `file://`. */

export interface View {
  tab: string;
  section: string;
  /** The filters. `cause` is the title of one. */
  test: string;
  job: string;
  status: string;
  cause: string;
  /** `environment` gives each job a column; otherwise a language has one. */
  columns: string;
  /** `name`; otherwise the worst rows come first. */
  order: string;
  /** The opened cell: a test, and the job in which it is shown. */
  open: string;
  in: string;
}

const BLANK: View = {
  tab: '',
  section: '',
  test: '',
  job: '',
  status: '',
  cause: '',
  columns: '',
  order: '',
  open: '',
  in: '',
};

export const NO_FILTERS = { test: '', job: '', status: '', cause: '' } as const;

export function parseView(fragment: string): View {
  const given = new URLSearchParams(fragment.replace(/^#/, ''));
  const view = { ...BLANK };
  for (const key of Object.keys(BLANK) as (keyof View)[]) view[key] = given.get(key) ?? '';
  return view;
}

export function formatView(view: View): string {
  return `#${new URLSearchParams(Object.entries(view).filter(([, value]) => value !== ''))}`;
}
