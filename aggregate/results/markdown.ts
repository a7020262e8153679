/** GitHub-flavoured Markdown in which names and messages stay text. */
import { oneLine } from './printable.js';

function escapeMarkup(text: string): string {
  return text.replace(/[&<>|\\`*_~[\]!$:@#]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/**
 * One line of code that also works inside HTML. Markup is written as character references, which mean the same in every
 * renderer and cannot end a table cell. GitHub makes no link or mention of what is inside `<code>`.
 */
export function htmlCode(text: string): string {
  return `<code>${escapeMarkup(oneLine(text))}</code>`;
}

/** A name or message for a table cell. */
export function codeCell(text: string): string {
  const line = oneLine(text);
  if (/^[\w .,@+=/-]+$/.test(line)) return `\`${line}\``;
  return line && htmlCode(text);
}

export function codeBlock(lines: readonly string[]): string {
  return `<pre>${lines.map(escapeMarkup).join('\n')}</pre>`;
}

/** The cells are Markdown already. */
export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
