// The SQL that a Python expression spells, with the place in the source of each character.
import { fileOf, lookUp, scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { textOf } from '../../checker/names/definitions';
import { SQL_HOLE } from '../../schema/sql/model';
import type { Expression, FString, Span, StringLiteral } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import type { Key } from '../../types/model';
import { firstArgumentOf } from '../data-files/paths';
import { type Passed, declarationOf, plainValueOf, valueOfDeclaration } from '../plain-values';

/** A query is put together from a few parts. The limit ends cycles, and constants that double at each step. */
const MAX_TEXT_STEPS = 60;

const WRAPPERS = /^(?:text|SQL|dedent|cleandoc)$/;
const METHODS_KEEPING_TEXT = /^(?:format|[lr]?strip|bindparams|execution_options)$/;
/** A comment between two strings, or the opening of a string. */
const OPENING = /#.*|([a-z]{0,2})("""|'''|"|')/gi;

export interface SqlText {
  readonly text: string;
  locate(span: Span): Key['dataLocation'];
}

export function sqlTextOf(expression: Expression, passed?: Passed): SqlText {
  const text = new PythonText(passed);
  text.add(expression);
  return text;
}

class PythonText implements SqlText {
  text = '';
  /** Each run of characters that stand side by side in a file, with its offset in `text`. */
  private readonly runs: { readonly at: number; readonly file: SourceFile; readonly start: number }[] = [];
  private steps = 0;

  constructor(private readonly passed: Passed | undefined) {}

  locate({ start, end }: Span): Key['dataLocation'] {
    const run = this.runs.findLast(({ at }) => at <= start);
    return (
      run && { path: run.file.path, file: run.file, start: run.start + start - run.at, end: run.start + end - run.at }
    );
  }

  add(written: Expression | undefined): void {
    const value = written && ++this.steps <= MAX_TEXT_STEPS ? plainValueOf(written, this.passed) : undefined;
    if (value?.kind === 'String' || value?.kind === 'FString') this.addLiteral(value);
    else if (value?.kind === 'Binary' && (value.operator === '+' || value.operator === '%')) {
      this.add(value.left);
      if (value.operator === '+') this.add(value.right);
    } else if (value?.kind === 'Call' && WRAPPERS.test(lastNameOf(value.callee))) this.add(firstArgumentOf(value));
    else if (
      value?.kind === 'Call' &&
      value.callee.kind === 'Attribute' &&
      METHODS_KEEPING_TEXT.test(value.callee.name)
    )
      this.add(value.callee.value);
    else if (value?.kind === 'Name' && declarationOf(value)?.parent?.kind === 'AugmentedAssign') {
      const declarations = lookUp(scopeOf(value), value.id)?.declarations ?? [];
      const first = declarations.findLast((one) => one.start < value.start && valueOfDeclaration(one));
      this.add(first && valueOfDeclaration(first));
      this.text += ` ${SQL_HOLE}`;
    } else this.text += SQL_HOLE;
  }

  /** It reads the source, since a string's value has lost its positions and an f-string has no value. */
  private addLiteral(literal: StringLiteral | FString): void {
    const source = textOf(literal);
    const file = fileOf(literal);
    const copy = (from: number, to: number): void => {
      this.runs.push({ at: this.text.length, file, start: literal.start + from });
      this.text += source.slice(from, to);
    };
    const opening = new RegExp(OPENING);
    for (let found = opening.exec(source); found; found = opening.exec(source)) {
      const [, prefix = '', quote] = found;
      if (quote === undefined) continue;
      const special = new RegExp(
        `\\\\(?:\\r\\n|[^])|${/[ft]/i.test(prefix) ? '\\{\\{|\\{[^{}]*\\}|' : ''}${quote}|$`,
        'g',
      );
      for (let at = opening.lastIndex; ;) {
        special.lastIndex = at;
        const { 0: mark = '', index = source.length } = special.exec(source) ?? {};
        copy(at, index);
        opening.lastIndex = at = index + mark.length;
        if (mark === quote || mark === '') break;
        if (mark.startsWith('\\')) this.text += /r/i.test(prefix) ? mark : unescaped(mark.charAt(1));
        else if (mark !== '{{') this.add(fieldWithin(literal, index, at));
      }
    }
  }
}

function unescaped(character: string): string {
  return /[nrt]/.test(character) ? '\n' : /[\r\n]/.test(character) ? '' : character;
}

function fieldWithin(literal: StringLiteral | FString, from: number, to: number): Expression | undefined {
  const fields = literal.kind === 'FString' ? literal.fields : [];
  return fields.find(({ start, end }) => start > literal.start + from && end < literal.start + to);
}
