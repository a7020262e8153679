/**
 * Reads XML as test frameworks write it: perhaps cut off, with control characters, stray ampersands or several roots.
 * It hands over each element as it ends, so memory does not grow with the number of elements. Start at `scanXml`.
 */
import { SaxesParser } from 'saxes';
import { InputError } from '../../support/errors.js';
import { showControls } from '../results/printable.js';
import { MAX_TEXT_LENGTH, type ReportFile } from './parser.js';

export const MAX_XML_DEPTH = 200;
const PIECE_LENGTH = 64 * 1024;

export interface XmlElement {
  /** Without a namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  parent?: XmlElement;
  children: XmlElement[];
  /** Its own text, up to a little past `MAX_TEXT_LENGTH`. */
  text: string;
}

/** Is called as an element ends, and says whether its parent should keep it. */
export type XmlVisitor = (element: XmlElement) => 'keep' | 'drop';

/** Syntax errors that can be ignored, since it stays certain where each element starts and ends. */
const HARMLESS = /disallowed in char data|malformed comment|duplicate attribute|no whitespace between|doctype/;

const TO_MEND =
  /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<!ENTITY|<\?xml\b[^<>]*>?|&(?!(?:lt|gt|amp|quot|apos);)(#\d+;|#x[\da-fA-F]+;)?/g;

function mendReference(reference: string): string {
  const code = Number(reference.slice(1, -1).replace('x', '0x'));
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return '\ufffd';
  const character = String.fromCodePoint(code);
  const shown = showControls(character);
  return shown === character ? `&${reference}` : shown;
}

/** Keeps the line breaks, so that errors name the right line. */
function mended({ path, text }: ReportFile, { 0: found, 1: reference, index }: RegExpExecArray): string {
  if (found.startsWith('&')) return reference === undefined ? '&amp;' : mendReference(reference);
  if (found.startsWith('<?')) return found.replace(/[^\r\n]/g, '');
  if (found !== '<!ENTITY') return found;
  const line = text.slice(0, index).split('\n').length;
  throw new InputError('it defines an XML entity, and the limit is none. Remove the DOCTYPE.', { file: path, line });
}

/** In pieces, since replacing millions of characters at once takes many times the file's size in memory. */
function writeMended(file: ReportFile, parser: Pick<SaxesParser, 'write'>): void {
  const write = (text: string): void => {
    for (let at = 0; at < text.length; at += PIECE_LENGTH)
      parser.write(showControls(text.slice(at, at + PIECE_LENGTH)));
  };
  let [pending, done] = ['', 0];
  for (const match of file.text.matchAll(TO_MEND)) {
    pending += file.text.slice(done, match.index) + mended(file, match);
    done = match.index + match[0].length;
    if (pending.length < PIECE_LENGTH) continue;
    write(pending);
    pending = '';
  }
  write(pending);
  write(file.text.slice(done));
}

/** The name of the first element, if the text starts as XML. */
export function rootName({ text }: ReportFile): string | undefined {
  const prolog = /\s+|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>/y;
  let offset = 0;
  while (prolog.test(text)) offset = prolog.lastIndex;
  return /^<(?:[\w.-]+:)?([\w.-]+)[\s/>]/.exec(text.slice(offset, offset + 200))?.[1];
}

/** Returns the elements that the file left open, innermost first. There are none unless it is cut off. */
export function scanXml(file: ReportFile, visit: XmlVisitor): XmlElement[] {
  const parser = new SaxesParser({ fragment: true, xmlns: false } as const);
  const open: XmlElement[] = [];
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file: file.path, line: parser.line, column: parser.column });
  };
  const addText = (text: string): void => {
    const element = open.at(-1);
    if (element && element.text.length <= MAX_TEXT_LENGTH) element.text += text.slice(0, MAX_TEXT_LENGTH + 1);
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length >= MAX_XML_DEPTH) refuse(`XML is nested deeper than the limit of ${MAX_XML_DEPTH} levels.`);
    open.push({ name: name.slice(name.indexOf(':') + 1), attributes, parent: open.at(-1), children: [], text: '' });
  });
  parser.on('closetag', () => {
    const element = open.pop();
    if (element && visit(element) === 'keep') element.parent?.children.push(element);
  });
  parser.on('error', ({ message }) => {
    if (HARMLESS.test(message)) return;
    // Reading on could put a failure under the wrong test, or hide it.
    refuse(`the XML is damaged here: ${message.replace(/^[\d:]+ |\.$/g, '').slice(0, 200)}. Run the tests again.`);
  });
  writeMended(file, parser);
  return open.reverse();
}

export function child(element: XmlElement | undefined, ...names: string[]): XmlElement | undefined {
  return element?.children.find(({ name }) => names.includes(name));
}

export function childText(element: XmlElement | undefined, name: string): string | undefined {
  return child(element, name)?.text.trim();
}

export function ancestor(element: XmlElement, name: string): XmlElement | undefined {
  let current = element.parent;
  while (current && current.name !== name) current = current.parent;
  return current;
}
