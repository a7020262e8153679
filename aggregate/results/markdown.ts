/** GitHub-flavoured Markdown in which names and messages stay text. */
import { oneLine } from './printable.js';

/**
 * A name or message for a table cell. Markup is written as character references, which mean the same in every
 * renderer and cannot end the cell. GitHub makes no link or mention of what is inside `<code>`.
 */
export function codeCell(text: string): string {
  const line = oneLine(text);
  if (/^[\w .,@+=/-]+$/.test(line)) return `\`${line}\``;
  return line && `<code>${line.replace(/[&<>|\\`*_~[\]!$:@#]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</code>`;
}

/** The cells are Markdown already. */
export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
