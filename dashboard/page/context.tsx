/** How every part of the page reads the data and the view, and changes the view. */
import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { SiteData } from '../site-data.js';
import { formatView, type View } from './view.js';

export interface Page {
  data: SiteData;
  view: View;
  /** `replace` leaves no entry in the browser's history. Use it while the reader types. */
  go(change: Partial<View>, how?: 'push' | 'replace'): void;
}

export const PageContext = createContext<Page | undefined>(undefined);

export function usePage(): Page {
  const page = useContext(PageContext);
  if (!page) throw new Error('usePage was called outside the page');
  return page;
}

interface LinkProps {
  to: Partial<View>;
  class?: string;
  title?: string;
  current?: boolean;
  /** Scrolls to the tabs, for a link above them whose effect would be out of sight. */
  reveal?: boolean;
  children: ComponentChildren;
}

export function Link({ to, current, reveal, children, ...rest }: LinkProps): JSX.Element {
  const { view } = usePage();
  const onClick = reveal ? () => document.getElementById('tabs')?.scrollIntoView() : undefined;
  return (
    <a href={formatView({ ...view, ...to })} aria-current={current || undefined} onClick={onClick} {...rest}>
      {children}
    </a>
  );
}
