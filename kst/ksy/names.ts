/** Finds the type or enum that a name means, as the compiler does: in the current type, then in the types around it. */
import { didYouMean } from '../../support/suggest.js';
import { ExpressionError, type TypeName } from '../expression/ast.js';
import { typesWithin, type EnumSpec, type TypeSpec } from './declarations.js';

/** Gives the top-level type of the format with that id. */
export type Roots = (id: string) => TypeSpec | undefined;

export function descend(start: TypeSpec | undefined, names: readonly string[]): TypeSpec | undefined {
  return names.reduce((type, name) => type?.types.get(name), start);
}

function outermost(type: TypeSpec): TypeSpec {
  return type.outer ? outermost(type.outer) : type;
}

/** The compiler looks outwards at every step of a path, so `a::b` also finds a `b` that is declared beside `a`. */
function follow(start: TypeSpec | undefined, names: readonly string[]): TypeSpec | undefined {
  const step = (type: TypeSpec | undefined, name: string): TypeSpec | undefined =>
    type && (type.types.get(name) ?? step(type.outer, name));
  return names.reduce(step, start);
}

function* candidates(
  names: string[],
  from: TypeSpec,
  absolute: boolean,
  roots: Roots,
): Generator<TypeSpec | undefined> {
  for (let type: TypeSpec | undefined = absolute ? outermost(from) : from; type; type = type.outer) {
    yield descend(type, names);
  }
  const [first, ...rest] = names;
  if (first === undefined) return;
  yield follow(absolute ? outermost(from) : from, names);
  yield follow(roots(first), rest);
}

export function findType({ names, absolute = false }: TypeName, from: TypeSpec, roots: Roots): TypeSpec | undefined {
  for (const type of candidates(names, from, absolute, roots)) if (type) return type;
  return undefined;
}

export function findEnum({ names, absolute = false }: TypeName, from: TypeSpec, roots: Roots): EnumSpec | undefined {
  for (const type of candidates(names.slice(0, -1), from, absolute, roots)) {
    const found = type?.enums.get(names.at(-1) ?? '');
    if (found) return found;
  }
  return undefined;
}

/** Suggests by the last name alone, since a wrong path to the right name is the usual mistake. */
export function notFound(what: 'type' | 'enum', { names }: TypeName, from: TypeSpec, roots: Roots): ExpressionError {
  const types = typesWithin(roots(names[0] ?? '') ?? outermost(from));
  const known = what === 'type' ? types : types.flatMap((type) => [...type.enums.values()]);
  const paths = new Map(known.map(({ path }) => [path.at(-1) ?? '', path.join('::')]));
  const hint = didYouMean(names.at(-1) ?? '', paths.keys()).replace(/(?<=`).*(?=`)/, (last) => paths.get(last) ?? last);
  return new ExpressionError(`there is no ${what} \`${names.join('::')}\`.${hint}`);
}
