/**
 * Objects whose attributes are the keywords that they are made with: `SimpleNamespace(data=rows).data` may be `rows`.
 * This is followed backward only. Forward the keyword's value escapes, so nothing is proved of it.
 */

import { nodeSpanning } from '../binder/find';
import { type FlowNode, opaqueAt, textAt } from './frames';
import type { WorkspaceClass } from './links';
import type { CallTarget, Value } from './values';

const NAMESPACE = 'types.SimpleNamespace()';
const MAKES_NAMESPACE = /^(?:types\.SimpleNamespace|argparse\.Namespace|sklearn\.utils\.Bunch)\(\)$/;
const KEYWORDS_AS_ATTRIBUTES = /\bself\.__dict__(?: = self\b|\.update\()/;
/** It has a method of its own, or makes a dict. */
const DOES_MORE = /\bdef (?!__(?:init|repr|str)__)|= *(?:\{|dict\()/;

/**
 * All instances of a class are one value, which would mix the keywords of all its calls. So a class that only keeps its
 * keywords as attributes gives a namespace at each call instead.
 */
export function namespaceTarget(call: FlowNode, { unit, slot, lineage }: WorkspaceClass): CallTarget | undefined {
  if (lineage.length > 1 || !unit.owner.matches(KEYWORDS_AS_ATTRIBUTES)) return undefined;
  const { start = 0, end = 0 } = nodeSpanning(unit.file, unit.spanOf(slot)).parent ?? {};
  const text = unit.file.text.slice(start, end);
  if (!KEYWORDS_AS_ATTRIBUTES.test(text) || DOES_MORE.test(text)) return undefined;
  return { kind: 'library', callee: undefined, reach: 'holds', result: opaqueAt(call, 'library', NAMESPACE) };
}

/** The argument that gives a namespace an attribute. */
export function keywordBehind(value: Value, attribute: string): FlowNode | undefined {
  if (value.kind !== 'opaque' || !MAKES_NAMESPACE.test(value.name ?? '')) return undefined;
  const { origin } = value;
  const args = origin.fact.kind === 'call' ? origin.fact.args : [];
  const given = args.find(({ keyword }) => keyword !== undefined && textAt(origin.at(keyword)).value === attribute);
  return given && origin.at(given.value);
}
