/** Finds the formats that cannot be built without hand-written code. */
import { typeNamesOf, typesWithin, type Member } from '../ksy/declarations.js';
import type { Model } from '../ksy/model.js';
import { closureOf } from '../suite/formats.js';
import { customProcessorError } from './regions.js';

/** Every member of a format and of all that it imports. */
export function membersReachedFrom(model: Model, id: string): Member[] {
  const format = model.formats.get(id);
  const roots = (format ? closureOf(format, model.formats) : []).flatMap((one) => model.rootOf(one.id) ?? []);
  return roots.flatMap(typesWithin).flatMap((type) => [...type.members.values()]);
}

/** Whether any member has a custom processor or an opaque type. The format must have loaded. */
export function needsHandWrittenCode(model: Model, id: string): boolean {
  return membersReachedFrom(model, id).some((member) => {
    if (customProcessorError(member.keys)) return true;
    const types =
      member.role === 'value-instance' ? [] : typeNamesOf(member).map(([, name]) => model.storedType(member, name));
    return types.some((type) => type.kind === 'user' && !model.typeAt(type.path));
  });
}
