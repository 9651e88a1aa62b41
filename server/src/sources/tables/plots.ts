// Plotting functions that are given a table, and the names of its columns to draw.

import { keywordOf } from '../../checker/annotations/variables';
import { importedNameOf } from '../../checker/names/definitions';
import type { Argument, Call, Expression } from '../../syntax/nodes';

const DRAWN =
  /^(?:x|y|z|hue|col|row|size|style|units|weights?|vars|[xy]_vars|colou?r|fill|group|shape|label|symbol|facet_(?:col|row))$/;
const TAKES_TABLE_FIRST = /^(?:seaborn|plotly\.express)\.|^plotnine\.ggplot$/;

/** The table that an argument may name a column of. It may as well be a colour or a formula, so it is never reported. */
export function dataOfPlot(call: Call, { name }: Argument): Expression | undefined {
  const isMapping = importedNameOf(call.callee) === 'plotnine.aes';
  if (name === undefined ? !isMapping : !DRAWN.test(name)) return undefined;
  const layer = isMapping ? call.parent?.parent : call;
  if (layer?.kind !== 'Call') return undefined;
  return dataOf(layer) ?? (isMapping ? dataOf(startOfSum(layer)) : undefined);
}

function dataOf(call: Expression): Expression | undefined {
  if (call.kind !== 'Call') return undefined;
  const [first] = call.args;
  const isFirst = first?.name === undefined && TAKES_TABLE_FIRST.test(importedNameOf(call.callee) ?? '');
  return keywordOf(call, 'data') ?? (isFirst ? first?.value : undefined);
}

/** The `ggplot(…)` that a layer is added to. */
function startOfSum(layer: Expression): Expression {
  let start = layer.parent?.kind === 'Binary' ? layer.parent.left : layer;
  while (start.kind === 'Binary') start = start.left;
  return start;
}
