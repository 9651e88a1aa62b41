import type { Call } from '../../syntax/nodes';
import { quoteString } from '../../syntax/strings';
import { type ClassObject, type Shape, type Type, UNSOLVED, shapeOf } from '../../types/model';
import { declaredShapesOf, itemOf, keysOf } from '../../types/shapes';
import { type CallResult, expecting, resultOf } from '../calls/result';
import { constructorOf } from '../classes/constructors';
import { infer } from '../expressions/infer';
import { type Finding, plain } from '../findings';
import { judgeAs } from './choice';
import { entriesOfArguments } from './entries';

/** `TD(k=…)`, `TD(other)` and `TD(**other)`. */
export function constructShape(call: Call, callee: ClassObject, made: Shape, expected: Type | undefined): CallResult {
  const { definition } = made;
  const isOpen = callee.isBare && definition.typeParameters.length > 0;
  const entries = entriesOfArguments(call.args);
  const wanted = isOpen && expected ? declaredShapesOf(expected).filter((one) => one.definition === definition) : [];
  const fitting =
    wanted.length > 1 ? wanted.find((one) => judgeAs(call, entries, one).findings.length === 0) : undefined;
  const target =
    fitting ??
    wanted[0] ??
    (isOpen
      ? shapeOf(
          definition,
          definition.typeParameters.map(() => UNSOLVED),
        )
      : made);
  const [, second] = call.args.filter(({ name, stars }) => name === undefined && stars !== 2);
  const { shape, findings } = second
    ? {
        shape: target,
        findings: [plain('wrong-call', second, true, `${definition.name} takes keywords, or one dict.`)],
      }
    : judgeAs(call, entries, target);
  const bindings = call.args.flatMap((argument) => {
    const type = argument.name === undefined ? shape : itemOf(shape, argument.name)?.type();
    return type ? expecting(argument, type) : [];
  });
  const [signature] = constructorOf(callee).signatures;
  return {
    ...resultOf(
      isOpen ? shape : callee.instance,
      findings.length > 0 ? findings : repeatedKeywords(call, definition.name),
      bindings,
    ),
    signature,
    constructs: shape,
    usesContext: isOpen,
  };
}

/** Python raises a `TypeError` for `TD(**other, key=…)` if `other` has that key. */
function repeatedKeywords({ args }: Call, callee: string): Finding[] {
  const unpacked = args.filter(({ stars }) => stars === 2).map(({ value }) => infer(value));
  const isGiven = (name: string): boolean =>
    unpacked.some((type) => type.kind === 'shape' && keysOf(type).get(name)?.isRequired);
  const repeated = args.find(({ name }) => name !== undefined && isGiven(name));
  if (repeated?.name === undefined) return [];
  const key = quoteString(repeated.name);
  return [
    plain('wrong-call', repeated, true, `"${callee}" gets ${key} twice. Write {**other, ${key}: …} to replace it.`),
  ];
}
