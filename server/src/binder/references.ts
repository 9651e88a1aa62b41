import type { Expression, Name, Pattern } from '../syntax/nodes';

/**
 * A reference is a name with attributes and constant or named items after it, such as `self.order["id"]`.
 * Its key is a text that is equal for equal references, and that starts with the key of its base.
 */
export function referenceKey(expression: Expression): string | undefined {
  if (expression.kind === 'Name') return expression.id;
  if (expression.kind === 'Walrus') return expression.target.id;
  if (expression.kind !== 'Attribute' && expression.kind !== 'Subscript') return undefined;
  const part = lastPart(expression);
  const base = part === undefined ? undefined : referenceKey(expression.value);
  if (base === undefined || part === undefined) return undefined;
  if (expression.kind === 'Attribute') return `${base}\0.${part}`;
  return expression.index.kind === 'String' ? itemKey(base, part) : `${base}\0[${part}`;
}

export function itemKey(base: string, key: string): string {
  return `${base}\0"${key}`;
}

/** The key itself, then the keys of its bases. */
export function keyWithPrefixes(key: string): string[] {
  const keys = [key];
  for (let end = key.lastIndexOf('\0'); end > 0; end = key.lastIndexOf('\0', end - 1)) keys.push(key.slice(0, end));
  return keys;
}

export function lastPart(expression: Expression): string | undefined {
  if (expression.kind === 'Attribute') return expression.name;
  if (expression.kind !== 'Subscript') return undefined;
  const { index } = expression;
  if (index.kind === 'String') return index.value;
  if (index.kind === 'Number') return index.text;
  if (index.kind === 'Unary' && index.operand.kind === 'Number') return index.operator + index.operand.text;
  return index.kind === 'Name' || index.kind === 'Attribute' ? referenceKey(index) : undefined;
}

export function rootName(expression: Expression): Name | undefined {
  let root = expression;
  while (root.kind === 'Attribute' || root.kind === 'Subscript') root = root.value;
  if (root.kind === 'Walrus') return root.target;
  return root.kind === 'Name' ? root : undefined;
}

/** `d.get("k")` tests the same item as `d["k"]`. Gives the parts of such a call. */
export function asGetCall(
  expression: Expression,
): { base: Expression; key: Expression; fallback: Expression | undefined } | undefined {
  if (expression.kind !== 'Call') return undefined;
  const { callee, args } = expression;
  if (callee.kind !== 'Attribute' || callee.name !== 'get' || !args[0] || args.length > 2) return undefined;
  return { base: callee.value, key: args[0].value, fallback: args[1]?.value };
}

/** Collects the references that a test may narrow. `aliasOf` gives the value that a name plainly stands for. */
export class TestedReferences {
  readonly keys: string[] = [];

  constructor(
    private readonly parts: Set<string>,
    private readonly aliasOf: (name: Name) => Expression | undefined,
  ) {}

  add(expression: Expression, followsAliases = true): this {
    switch (expression.kind) {
      case 'Name': {
        this.keys.push(expression.id);
        const alias = followsAliases ? this.aliasOf(expression) : undefined;
        if (alias) this.add(alias, false);
        break;
      }
      case 'Attribute':
      case 'Subscript': {
        const key = referenceKey(expression);
        if (key !== undefined) this.addPath(key, lastPart(expression) ?? '');
        this.add(expression.value, false);
        break;
      }
      case 'Walrus':
        this.keys.push(expression.target.id);
        this.add(expression.value, followsAliases);
        break;
      case 'Compare':
        for (const side of [expression.left, ...expression.rights]) this.add(side, followsAliases);
        break;
      case 'Unary':
        this.add(expression.operand, followsAliases);
        break;
      case 'Await':
        this.add(expression.value, followsAliases);
        break;
      case 'Logical':
        for (const operand of expression.operands) this.add(operand, followsAliases);
        break;
      case 'Tuple':
        for (const element of expression.elements) this.add(element, false);
        break;
      case 'Call': {
        const get = asGetCall(expression);
        const base = get && referenceKey(get.base);
        if (base !== undefined && get?.key.kind === 'String') this.addPath(itemKey(base, get.key.value), get.key.value);
        if (expression.callee.kind === 'Attribute') this.add(expression.callee.value, false);
        if (expression.args[0]) this.add(expression.args[0].value, false);
        break;
      }
      default:
    }
    return this;
  }

  /** `case {"k": int()}` narrows the item of the subject too. */
  addItemsOf(base: string, pattern: Pattern): void {
    if (pattern.kind === 'CapturePattern' && pattern.pattern) this.addItemsOf(base, pattern.pattern);
    if (pattern.kind !== 'MappingPattern') return;
    for (const entry of pattern.entries) {
      if (entry.key.kind !== 'String') continue;
      const key = itemKey(base, entry.key.value);
      this.addPath(key, entry.key.value);
      this.addItemsOf(key, entry.pattern);
    }
  }

  private addPath(key: string, part: string): void {
    this.keys.push(key);
    this.parts.add(part);
  }
}
