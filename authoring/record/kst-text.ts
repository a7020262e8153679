/** Writes a `.kst` for people to read. */
import { Document, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { oneLine } from '../../aggregate/results/printable.js';
import { type Finding, isGap } from './assertions.js';

/** The keys of one test: the top level of the file, or a case. */
export interface KstBody {
  data?: string | { hex: string };
  params?: readonly string[];
  /** Gaps become comments. */
  findings?: readonly Finding[];
  exception?: string;
}

export interface KstContent extends KstBody {
  comment?: string;
  id: string;
  cases?: (KstBody & { name: string })[];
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

/** Adds the keys of one test to its mapping. Returns the remarks that come after its last assertion. */
function addBody(document: Document, map: YAMLMap, body: KstBody): string | undefined {
  const { data, params = [], findings = [], exception } = body;
  if (typeof data === 'string') map.set('data', data);
  else if (data) {
    // Without quotes, no bytes would read as no value.
    const hex = Object.assign(new Scalar(data.hex), data.hex === '' && { type: Scalar.QUOTE_SINGLE });
    map.set('data', document.createNode({ hex }, { flow: true }));
  }
  if (params.length > 0) map.set('params', document.createNode(params));
  if (exception !== undefined) map.set('exception', exception);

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
  if (asserts.items.length > 0) map.set('asserts', asserts);
  return commentOf(remarks);
}

export function renderKst({ comment, id, cases, ...body }: KstContent): string {
  const document = newDocument({ id });
  const top = document.contents as YAMLMap;
  document.commentBefore = commentOf(comment?.split('\n') ?? []) ?? null;
  document.comment = addBody(document, top, body) ?? null;
  const maps = cases?.map(({ name, ...inner }) => {
    const map = document.createNode({ name });
    map.comment = addBody(document, map, inner);
    return map;
  });
  if (maps) top.set('cases', document.createNode(maps));
  return document.toString({ ...STYLE, flowCollectionPadding: false });
}
