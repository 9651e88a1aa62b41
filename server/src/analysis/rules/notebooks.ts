// Why a notebook may have a key that its code, read from top to bottom, does not give.

import { fileOf, lookUp, scopeOf } from '../../binder/scope';
import type { Expression } from '../../syntax/nodes';
import { keyGroupsOf, textsIn } from '../key-groups';

/** These bring in variables from elsewhere. Where a cell leaves out the `%`, one stands in for the first letter. */
const LOADS_VARIABLES = /^\s*%(?:r?un|s?tore\s+-r)\b/m;
const LINE_MAGIC = /^\s*%.*/gm;

/** Writes into a dict count in whichever cell they are, so only hidden code and variables that are bound again matter. */
export function mayNotebookGive(base: Expression, key: string): boolean {
  const { isNotebook, text } = fileOf(base);
  if (!isNotebook) return false;
  const isInMagic = text.match(LINE_MAGIC)?.some((line) => line.includes(key)) ?? false;
  return isInMagic || LOADS_VARIABLES.test(text) || (isBoundAgain(base) && isWrittenInFile(base, key));
}

/** Cells are run in any order, so such a variable may hold any of its values. */
function isBoundAgain(value: Expression): boolean {
  if (value.kind === 'Subscript' || value.kind === 'Attribute') return isBoundAgain(value.value);
  const binding = value.kind === 'Name' ? lookUp(scopeOf(value), value.id) : undefined;
  return binding?.scope.kind === 'module' && binding.declarations.length > 1;
}

function isWrittenInFile(base: Expression, key: string): boolean {
  return [...textsIn(fileOf(base), key)].some(({ unit, slot }) =>
    keyGroupsOf(unit)
      .ofText.get(slot)
      ?.keys.get(key)
      ?.some(({ isWritten }) => isWritten),
  );
}
