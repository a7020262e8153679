/** Reads the errors of `rustc --error-format json`. */
import type { Blame } from '../../target.js';

interface Span {
  file_name: string;
  line_start: number;
  is_primary: boolean;
  /** Set inside a macro: where it was called. */
  expansion: { span: Span } | null;
}

interface Diagnostic {
  level: string;
  rendered: string;
  spans: Span[];
}

const ERRORS_PER_FILE = 3;

function parseLine(line: string): Diagnostic {
  try {
    const diagnostic = JSON.parse(line) as Diagnostic;
    if (Array.isArray(diagnostic.spans)) return diagnostic;
  } catch {
    // A crash of the compiler, or a bad flag, is plain text.
  }
  return { level: 'text', rendered: `${line}\n`, spans: [] };
}

function withCallers(span: Span): Span[] {
  return span.expansion ? [span, ...withCallers(span.expansion.span)] : [span];
}

/**
 * The modules of the crate that use an undefined symbol, each with the linker's message. LLD names the calling
 * function two lines after the symbol, and GNU ld on the line before it. Either may print `::` as `..`.
 */
export function readLinkErrors(log: string): { module: string; message: string }[] {
  const complaints = log.match(/undefined symbol: .*\n.*\n.*|in function .*\n.*undefined reference .*/g) ?? [];
  return complaints.flatMap((message) => {
    const module = /tests::((?:formats::)?\w+)/.exec(message.replaceAll('..', '::'))?.[1];
    return module === undefined ? [] : [{ module, message }];
  });
}

/** The crate that an `extern crate` or a `use` names, if the error says that there is none of that name. */
export function missingCrateIn(message: string): string | undefined {
  const name = /(?:can't find crate for|unlinked crate|undeclared crate or module|missing crate) `(\w+)`/.exec(
    message,
  )?.[1];
  return name && new RegExp(`\\| +(pub )?(use|extern crate) (::)?${name}\\b`).test(message) ? name : undefined;
}

/** `paths` are the files that can be blamed. `log` is the output in rustc's usual text form. */
export function readDiagnostics(output: string, paths: ReadonlySet<string>): { log: string; blamed: Blame[] } {
  const diagnostics = output.split('\n').filter(Boolean).map(parseLine);
  const errors = new Map<string, { line: number; texts: string[] }>();
  for (const { level, rendered, spans } of diagnostics) {
    const place = spans
      .filter((span) => span.is_primary)
      .flatMap(withCallers)
      .map((span) => ({ path: span.file_name.replaceAll('\\', '/'), line: span.line_start }))
      .find(({ path }) => paths.has(path));
    if (!place || !level.startsWith('error')) continue;
    const found = errors.get(place.path) ?? { line: place.line, texts: [] };
    found.texts.push(rendered.trimEnd());
    errors.set(place.path, found);
  }
  return {
    log: diagnostics.map(({ rendered }) => rendered).join(''),
    blamed: Array.from(errors, ([path, { line, texts }]) => ({
      path,
      line,
      message: texts.slice(0, ERRORS_PER_FILE).join('\n\n'),
    })),
  };
}
