/** Types the expressions of one test against its format: assertions, parameters and expected exceptions. */
import { InputError } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { checkRange, checkSinglePrecision, firstOutside, fitValue, leavesOf } from './expected-value.js';
import { ExpressionError } from '../expression/ast.js';
import { checkExpression } from '../expression/checker.js';
import { fold } from '../expression/evaluator.js';
import { asFloat, childrenOf, constant, nodesOf } from '../expression/nodes.js';
import { parseExpression, parseTypeName } from '../expression/parser.js';
import { printExpression } from '../expression/printer.js';
import { ANY_INTEGER, describeType, isNumber, isObject, rangeOfType, sameType, widest } from '../expression/types.js';
import { placeIn, type AssertionDraft, type ExceptionDraft, type Written } from './kst-file.js';
import type { Member } from '../ksy/declarations.js';
import type { Scope } from '../ksy/model.js';
import { findEnum } from '../ksy/names.js';
import { EXCEPTION_NAMES, type Check, type Constant, type ExpectedException, type Expr, type KsType } from '../plan.js';
import { canBeAbsent, rangeOf, rangeOfMember } from './possible-values.js';

/** `last` names its receiver twice, so each one in a chain doubles the generated code. */
export const MAX_REPEATED_NODES = 10_000;

function elementType(type: KsType): KsType {
  return type.kind === 'array' ? elementType(type.element) : type;
}

function comparable(left: KsType, right: KsType): boolean {
  if (left.kind === 'array' && right.kind === 'array') return comparable(left.element, right.element);
  return left.kind === 'any' || sameType(left, right) || (isNumber(left) && left.kind === right.kind);
}

function checkSize(root: Expr): void {
  const seen = new Set<Expr>();
  let repeated = 0;
  const visit = (node: Expr): void => {
    if (seen.has(node) && ++repeated > MAX_REPEATED_NODES) {
      throw new ExpressionError('the expression chains too many uses of `last`. Index the arrays by number.');
    }
    seen.add(node);
    childrenOf(node).forEach(visit);
  };
  visit(root);
}

/** Refuses a constant that some language cannot spell. */
function checkConstants(node: Expr): void {
  for (const inner of nodesOf(node)) {
    if (inner.kind !== 'constant') continue;
    checkRange(inner.value, ANY_INTEGER, 'an integer of 64 bits');
    if (leavesOf(inner.value).some((leaf) => leaf.kind === 'string' && /\p{Surrogate}/u.test(leaf.value))) {
      throw new ExpressionError('the string holds half of a surrogate pair.');
    }
  }
}

/** What the writer of an `expected` probably meant, where YAML's habits differ from Kaitai's. */
function quotingHint({ text }: Written, wanted: KsType): string {
  if (wanted.kind === 'bool' && /^(yes|no|on|off|true|false)$/i.test(text)) return ' Write `true` or `false`.';
  if (/^(~|null|none|nil)$/i.test(text)) return ' For an absent field, write `null`.';
  if (wanted.kind !== 'string' || /^f?["']/.test(text) || text.length > 60) return '';
  const literal = printExpression({ kind: 'string', value: text }).replaceAll("'", "''");
  return ` A string needs quotes inside YAML's own: '${literal}'.`;
}

export class AssertionTyper {
  constructor(
    private readonly file: string,
    private readonly scope: Scope,
  ) {}

  /** Runs `work`. An error in the expression is thrown again with its line and column in the `.kst`. */
  private at<Result>(written: Written, work: () => Result, wanted?: KsType): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const hint = wanted ? quotingHint(written, wanted) : '';
      throw new InputError(error.message + hint, placeIn(this.file, written, error.at));
    }
  }

  private expression({ text }: Written): Expr {
    const typed = checkExpression(parseExpression(text), this.scope);
    if (text.includes('last')) checkSize(typed);
    const folded = fold(typed);
    checkConstants(folded);
    return folded;
  }

  exception({ type: written, messages }: ExceptionDraft): ExpectedException {
    return this.at(written, () => {
      const [, word = written.text, argument] = /^(\w+)\s*(?:<(.*)>)?$/.exec(written.text.trim()) ?? [];
      const name = EXCEPTION_NAMES.find((known) => known === word);
      if (!name) {
        const hint =
          didYouMean(word.replace(/(Error)?$/, 'Error'), EXCEPTION_NAMES) ||
          ` The exceptions are: ${EXCEPTION_NAMES.join(', ')}.`;
        throw new ExpressionError(`unknown exception \`${word}\`.${hint}`);
      }
      if (argument === undefined) return { name, messages };
      if (!name.startsWith('Validation')) throw new ExpressionError(`\`${name}\` takes no type.`, name.length);
      const column = written.column + (written.verbatim ? written.text.indexOf('<') + 1 : 0);
      return { name, argument: this.typeNamed({ ...written, text: argument, column }), messages };
    });
  }

  private typeNamed(written: Written): KsType {
    const { model, type } = this.scope;
    return this.at(written, () => {
      const name = parseTypeName(written.text);
      const path = findEnum(name, type, model.rootOf)?.path;
      return path ? { kind: 'enum', path } : model.resolveType(name, type);
    });
  }

  param(written: Written, member: Member): Constant {
    const { model } = this.scope;
    const { type } = model.typedField(member);
    const subject = `the parameter \`${member.name}\``;
    const fit = (): Constant => {
      if (isObject(elementType(type)) || elementType(type).kind === 'stream') {
        throw new ExpressionError(
          `${subject} is ${describeType(type)}, which a test cannot give. Wrap the format in another.`,
        );
      }
      const given = this.expression(written);
      if (given.kind !== 'constant')
        throw new ExpressionError(`${subject} is given before parsing, so it must be constant.`);
      const value = fitValue(model, given.value, type);
      if (!value)
        throw new ExpressionError(`${subject} is ${describeType(type)}, but this is ${describeType(given.type)}.`);
      checkRange(value, rangeOfMember(model, member), subject);
      return constant(type, value);
    };
    return this.at(written, fit, type);
  }

  check(draft: AssertionDraft): Check {
    const text = draft.actual.text.trim();
    const actual = this.at(draft.actual, () => this.expression(draft.actual));
    const common = { line: draft.line, text, actual };
    if ('exception' in draft) return { ...common, kind: 'throws', exception: this.exception(draft.exception) };
    const written = draft.expected;
    if (written.text.trim() !== 'null') {
      const compare = (): ReturnType<typeof this.comparison> => this.comparison(actual, `\`${text}\``, written);
      return { ...common, kind: 'equal', ...this.at(written, compare, actual.type) };
    }
    if (canBeAbsent(actual)) return { ...common, kind: 'null' };
    const hint = actual.type.kind === 'string' ? ` For the text, write '"null"'.` : '';
    throw new InputError(`\`${text}\` is never absent, so it cannot be \`null\`.${hint}`, placeIn(this.file, written));
  }

  private comparison(given: Expr, subject: string, written: Written): { actual: Expr; expected: Expr; as: KsType } {
    const { model } = this.scope;
    const wanted = this.expression(written);
    const actual = wanted.type.kind === 'float' ? asFloat(given) : given;
    const as = actual.type.kind === 'any' ? wanted.type : actual.type;
    const element = elementType(as);
    if (isObject(element) || element.kind === 'stream' || as.kind === 'any') {
      throw new ExpressionError(`${subject} is ${describeType(as)}, which cannot be compared. Assert on its parts.`);
    }
    const mismatch = (): never => {
      throw new ExpressionError(`${subject} is ${describeType(given.type)}, but this is ${describeType(wanted.type)}.`);
    };
    if (wanted.kind !== 'constant') {
      // `expected: "name"` is the field `name`, since YAML takes the quotes.
      if (subject === `\`${written.text.trim()}\``) throw new ExpressionError(`this compares ${subject} with itself.`);
      const expected = as.kind === 'float' ? asFloat(wanted) : wanted;
      if (!comparable(as, expected.type)) mismatch();
      return { actual, expected, as: sameType(as, expected.type) ? as : widest(as) };
    }
    const value = fitValue(model, wanted.value, as) ?? mismatch();
    checkRange(value, rangeOf(model, actual), subject);
    if (element.kind === 'float' && element.size === 4) checkSinglePrecision(value, subject);
    const tooNarrow = element.kind === 'int' && firstOutside(value, rangeOfType(element));
    return { actual, expected: constant(widest(as), value), as: tooNarrow ? widest(as) : as };
  }
}
