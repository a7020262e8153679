/** The page's entry: reads the embedded data, keeps the view and the URL in step, and lays out the parts. */
import { type JSX, render } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { SiteData } from '../site-data.js';
import { CausesTab } from './causes-tab.js';
import { CellDialog } from './cell-dialog.js';
import { Link, type Page, PageContext } from './context.js';
import { CoverageTab } from './coverage-tab.js';
import { HistoryTab } from './history-tab.js';
import { JobsTab } from './jobs-tab.js';
import { MatrixTab } from './matrix-tab.js';
import { occurrencesOf } from './outcome.js';
import { Changes, Headline, JobCards } from './overview.js';
import { number } from './parts.js';
import { ThemeButton } from './theme.js';
import { formatView, parseView } from './view.js';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as SiteData;
const occurrences = occurrencesOf(data);

const MATRIX = { id: '', name: 'Matrix', content: <MatrixTab /> };
const TABS = [
  MATRIX,
  { id: 'causes', name: 'Causes', size: data.causes.length, content: <CausesTab occurrences={occurrences} /> },
  ...(data.jobs.some(({ trend }) => trend.length > 1)
    ? [{ id: 'history', name: 'History', content: <HistoryTab occurrences={occurrences} /> }]
    : []),
  ...(Object.keys(data.coverage).length > 0 ? [{ id: 'coverage', name: 'Coverage', content: <CoverageTab /> }] : []),
  { id: 'jobs', name: 'Jobs', size: data.jobs.length, content: <JobsTab /> },
];

function usePageState(): Page {
  const [view, setView] = useState(() => parseView(location.hash));
  const latest = useRef(view);
  const show = (next: typeof view): void => setView((latest.current = next));
  useLayoutEffect(() => {
    addEventListener('hashchange', () => show(parseView(location.hash)));
    // A link to `#` alone would scroll to the top, so the page handles its own links.
    addEventListener('click', (event) => {
      const target = event.target instanceof Element && event.target.closest('a[href^="#"]')?.getAttribute('href');
      if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      go(parseView(target));
    });
  }, []);
  const go: Page['go'] = (change, how = 'push') => {
    show({ ...latest.current, ...change });
    history[`${how}State`](null, '', formatView(latest.current));
  };
  return { data, view, go };
}

function App(): JSX.Element {
  const page = usePageState();
  const tab = TABS.find(({ id }) => id === page.view.tab) ?? MATRIX;
  return (
    <PageContext.Provider value={page}>
      <header class="line">
        <h1>{data.title}</h1>
        <span class="wrap">
          <a href="summary.json">JSON</a>
          <ThemeButton />
        </span>
      </header>
      <main>
        <Headline />
        <JobCards />
        <Changes occurrences={occurrences} />
        <nav id="tabs" aria-label="Views">
          {TABS.map((each) => (
            <Link key={each.id} to={{ tab: each.id }} current={each === tab}>
              {each.name} {'size' in each && <span class="tag">{number(each.size ?? 0)}</span>}
            </Link>
          ))}
        </nav>
        <div class="tab">
          <h2 class="unseen">{tab.name}</h2>
          {tab.content}
        </div>
      </main>
      {page.view.open && <CellDialog />}
    </PageContext.Provider>
  );
}

render(<App />, document.getElementById('app') ?? document.body);
// A link with a view in it should show that view, which is below the overview.
if (location.hash.length > 1) document.getElementById('tabs')?.scrollIntoView();
