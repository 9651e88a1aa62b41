/** Who else has a stake in the signature of a function. */

import { classOfMethod, fileOf } from '../../binder/scope';
import { Links } from '../../dictflow/links';
import { valuesAt } from '../../dictflow/origins';
import { isKnownToLibrary } from '../../dictflow/typed';
import { usesOfValue } from '../../dictflow/uses';
import type { FunctionDef } from '../../syntax/nodes';
import { Inquiry } from '../inquiry';

/** Whether some code is seen to read a function's annotations while it runs. */
export function isInspected(fn: FunctionDef): boolean {
  const inquiry = new Inquiry(fileOf(fn).program, 'brief');
  const node = inquiry.solver.nodeOf(fn.name);
  let isRead = false;
  if (node)
    valuesAt(node).each((value) => {
      if (value.kind === 'function')
        usesOfValue(value).each((use) => (isRead ||= use.kind === 'attribute' && use.name === '__annotations__'));
    });
  inquiry.run();
  return isRead;
}

/** Whether a method overrides another or is overridden, so that its signature must agree with that one's. */
export function sharesSignature(fn: FunctionDef): boolean {
  const owner = classOfMethod(fn);
  const { id } = fn.name;
  if (!owner || id === '__init__') return false;
  const file = fileOf(fn);
  const links = Links.of(file.program);
  const cls = links.classNamedAt(file, owner.name.start);
  if (!cls || isKnownToLibrary(cls, id)) return true;
  const relatives = [cls, ...links.subclassesOf(cls)].flatMap(({ lineage }) => lineage);
  return relatives.some((other) => other !== cls && other.bindsOf(id).length > 0);
}
