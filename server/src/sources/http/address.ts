// The address that an expression spells, with a hole for each part that the code computes.
import { lookUp, scopeOf } from '../../binder/scope';
import { importedNameOf, textOf } from '../../checker/names/definitions';
import { HOLE, withHoles } from '../../schema/addresses';
import type { Call, Expression, FString, Name } from '../../syntax/nodes';
import { type Passed, declarationOf, plainValueOf } from '../plain-values';

/** Real addresses take a dozen steps. The limit ends cycles, and constants that double at each step. */
const MAX_ADDRESS_STEPS = 60;

export class AddressReader {
  private steps = 0;

  constructor(private readonly passed: Passed) {}

  read(written: Expression | undefined): string {
    if (!written || ++this.steps > MAX_ADDRESS_STEPS || (written.kind === 'Name' && isUndecided(written))) return HOLE;
    const value = plainValueOf(written, this.passed);
    if (value.kind === 'String') return value.value;
    if (value.kind === 'FString') return this.ofTemplate(value);
    if (value.kind === 'Call') return this.ofCall(value);
    if (value.kind !== 'Binary') return HOLE;
    if (value.operator === '+') return this.read(value.left) + this.read(value.right);
    return value.operator === '%' ? this.read(value.left).replace(/%(?:\(\w+\))?[sdi]/g, HOLE) : HOLE;
  }

  private ofTemplate(template: FString): string {
    const fields = [...template.fields];
    const text = textOf(template);
    if (text.includes('{{') || text.match(/\{/g)?.length !== fields.length) return HOLE;
    const pieces = withHoles(text).match(/(["'])[^]*?\1/g) ?? [];
    return pieces
      .map((piece) => piece.slice(1, -1))
      .join('')
      .replaceAll(HOLE, () => this.read(fields.shift()));
  }

  private ofCall({ callee, args }: Call): string {
    const [first, second] = args.map(({ value }) => value);
    if (importedNameOf(callee) === 'urllib.parse.urljoin') {
      const [base, path] = [this.read(first), this.read(second)];
      if (path.includes('://')) return path;
      if (!base.includes('://')) return `${HOLE}/${path}`;
      const origin = /^[^/]*\/\/[^/]*/.exec(base)?.[0] ?? '';
      const folder = path.startsWith('/') ? '' : base.slice(origin.length, base.lastIndexOf('/'));
      return `${origin}${folder}/${path}`;
    }
    if (callee.kind !== 'Attribute') return HOLE;
    // Empty segments do not count, so a slash more or less at an end changes nothing.
    if (/^[lr]?strip$/.test(callee.name)) return this.read(callee.value);
    return callee.name === 'format' ? withHoles(this.read(callee.value)) : HOLE;
  }
}

/** Whether a variable's nearest assignment lies in a branch that the read is not in, so that another may hold. */
function isUndecided(read: Name): boolean {
  const { length = 0 } = lookUp(scopeOf(read), read.id)?.declarations ?? {};
  const block = length > 1 ? declarationOf(read)?.parent?.parent : undefined;
  return block !== undefined && (read.start < block.start || read.end > block.end);
}
