/** Writes a `.kst` for people to read. */
import { Document, isMap, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { oneLine } from '../../aggregate/results/printable.js';
import { type Finding, isGap } from './assertions.js';

export interface KstContent {
  comment?: string;
  id: string;
  data: string | { hex: string };
  params: readonly string[];
  /** Gaps become comments. */
  findings?: readonly Finding[];
  exception?: string;
}

/** Under the failsafe schema all is text, so `5` and `null` need no quotes. */
function newDocument(contents: unknown): Document {
  return new Document(contents, { schema: 'failsafe' });
}

const STYLE = { lineWidth: 0, singleQuote: true, blockQuote: false } as const;
const LIST_OF_NUMBERS = /^\[([\w.+-]+(, [\w.+-]+)*)?\]$/;

function nodeOf(expression: string): Scalar | YAMLSeq {
  if (!LIST_OF_NUMBERS.test(expression)) return new Scalar(expression);
  const list = new YAMLSeq();
  list.flow = true;
  list.items = expression.slice(1, -1).split(', ').filter(Boolean);
  return list;
}

/** An expression as a YAML value that is safe in a mapping of either style. */
export function yamlValue(expression: string): string {
  return /^[\w.:+-]+$/.test(expression) || LIST_OF_NUMBERS.test(expression)
    ? expression
    : `'${expression.replaceAll("'", "''")}'`;
}

function commentOf(lines: readonly string[]): string | undefined {
  return lines.length > 0 ? lines.map((line) => line && ` ${oneLine(line, 400)}`).join('\n') : undefined;
}

export function renderKst({ comment, id, data, params, findings = [], exception }: KstContent): string {
  const document = newDocument({ id, data, params: params.length > 0 ? params : undefined, exception });
  const inline = document.get('data', true);
  if (isMap(inline)) inline.flow = true;

  const asserts = new YAMLSeq();
  let remarks: string[] = [];
  for (const finding of findings) {
    if (isGap(finding)) {
      if (finding.kind !== 'bound')
        remarks.push(`${finding.path}: ${finding.kind === 'error' ? 'not recorded: ' : ''}${finding.text}`);
      continue;
    }
    const item = new YAMLMap();
    for (const [key, value] of Object.entries(finding)) item.add(document.createPair(key, nodeOf(value)));
    item.commentBefore = commentOf(remarks);
    remarks = [];
    asserts.add(item);
  }
  if (asserts.items.length > 0) document.set('asserts', asserts);
  document.commentBefore = commentOf(comment?.split('\n') ?? []) ?? null;
  document.comment = commentOf(remarks) ?? null;
  return document.toString({ ...STYLE, flowCollectionPadding: false });
}
