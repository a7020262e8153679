/**
 * Fills the site's two templates. They have `{{text}}` and `{{{markup}}}` and nothing else, and the site is written
 * after every run, so loading Handlebars would cost more than all the rest.
 */
import { readFileSync } from 'node:fs';
import { showControls } from '../aggregate/results/printable.js';
import { packagePath } from '../support/package-path.js';

export function readAsset(name: string): string {
  return readFileSync(packagePath('dashboard', 'assets', name), 'utf8').replaceAll('\r\n', '\n');
}

function escapeText(text: string): string {
  return showControls(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function fill(template: string, values: Record<string, string | number>): string {
  return readAsset(template).replace(/\{\{\{(\w+)\}\}\}|\{\{(\w+)\}\}/g, (_, markup?: string, text?: string) =>
    markup ? String(values[markup]) : escapeText(String(values[text ?? ''])),
  );
}

/** JSON that is safe inside a `<script>` element: no text in it can end the element. */
export function embeddedJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}
