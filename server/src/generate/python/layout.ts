/** Breaks long type expressions over lines, in the manner of the common Python formatters. */

export type Layout =
  string | { readonly head: string; readonly items: readonly Layout[] } | { readonly alternatives: readonly Layout[] };

export interface Page {
  readonly indent: string;
  readonly lineWidth: number;
}

export function flatten(layout: Layout): string {
  if (typeof layout === 'string') return layout;
  if ('head' in layout) return `${layout.head}[${layout.items.map(flatten).join(', ')}]`;
  return layout.alternatives.map(flatten).join(' | ');
}

/** The lines of `before`, the layout and `after`, each starting with `margin`. */
export function layOut(margin: string, before: string, layout: Layout, after: string, page: Page): string[] {
  const line = margin + before + flatten(layout) + after;
  if (line.length <= page.lineWidth || typeof layout === 'string') return [line];
  const inner = margin + page.indent;
  if (!('head' in layout)) return [`${margin}${before}(`, ...layOutBare(inner, layout, '', page), `${margin})${after}`];
  const comma = layout.items.length > 1 ? ',' : '';
  const items = layout.items.flatMap((item) => layOutBare(inner, item, comma, page));
  return [`${margin}${before}${layout.head}[`, ...items, `${margin}]${after}`];
}

/** Inside brackets, where a union needs no parentheses to span lines. */
function layOutBare(margin: string, layout: Layout, after: string, page: Page): string[] {
  if (typeof layout === 'string' || 'head' in layout || margin.length + flatten(layout).length <= page.lineWidth) {
    return layOut(margin, '', layout, after, page);
  }
  const last = layout.alternatives.length - 1;
  return layout.alternatives.flatMap((member, index) =>
    layOut(margin, index === 0 ? '' : '| ', member, index === last ? after : '', page),
  );
}
