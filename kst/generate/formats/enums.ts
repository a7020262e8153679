/** Declares the enums of a generated format: in the type at hand, at the top of its file, or in an imported file. */
import { newImport, type EnumDraft, type TypeDraft } from './draft.js';

function declareEnum(user: TypeDraft, values: readonly number[], mayImport: boolean): EnumDraft {
  const { choices } = user;
  const owner = choices.choose(
    [true, 3, () => user.top],
    [choices.has('nested-types'), 3, () => user],
    [mayImport && choices.has('imports'), 1, () => newImport(user)],
  );
  const path = [...owner.path, choices.name('enum', 'kind')];
  const draft: EnumDraft = { path, members: values.map((value) => [value, choices.name('constant', 'sort')]) };
  owner.enums.push(draft);
  return draft;
}

/** It has the members 0 to 3. It is in the user's own file, so that whoever sees the control can name it. */
export function enumForControl(user: TypeDraft): EnumDraft {
  const { enums } = user.file;
  if (enums.length === 0 || user.random.chance(30)) enums.push(declareEnum(user, [0, 1, 2, 3], false));
  return user.random.pick(enums);
}

/** Its members are up to three of the values. */
export function enumOf(user: TypeDraft, draw: () => number): EnumDraft {
  return declareEnum(user, [...new Set([draw(), draw(), draw()])], true);
}
