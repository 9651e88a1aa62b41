import type { Cursor } from './cursor';
import type { Parameter, ParameterForm, TypeParameter } from './nodes';
import { NONE, trimmed } from './parse-atoms';
import { parseStarOrTest, parseTest } from './parse-expressions';
import { Token } from './tokens';

/** Up to `closer`, which is the colon for a lambda. A parameter spans its name, annotation and default. */
export function parseParameters(cursor: Cursor, closer: Token): readonly Parameter[] {
  const parameters: Parameter[] = [];
  const isLambda = closer === Token.Colon;
  let plainForm: ParameterForm = 'standard';
  let sawDefault = false;
  if (cursor.at(closer)) return NONE;
  do {
    if (parameters.at(-1)?.form === 'kwargs') cursor.fail('No parameter can follow the "**" parameter.');
    if (cursor.at(Token.Slash)) {
      const followsStandard = plainForm === 'standard' && parameters[0]?.form === 'standard';
      if (!followsStandard) cursor.fail('"/" can stand only once, after a parameter and before "*".');
      cursor.advance();
      for (const parameter of parameters) if (parameter.form === 'standard') parameter.form = 'positional-only';
      continue;
    }
    let form: ParameterForm = plainForm;
    if (cursor.at(Token.Star)) {
      if (plainForm === 'keyword-only') cursor.fail('"*" can stand only once among parameters.');
      form = 'args';
      plainForm = 'keyword-only';
      const isBare = cursor.peek() === Token.Comma;
      if (isBare && cursor.peek(2) !== Token.Name) cursor.fail('A named parameter must follow a bare "*".');
      cursor.advance();
      if (isBare) continue;
    } else if (cursor.take(Token.DoubleStar)) form = 'kwargs';
    const name = cursor.takeName();
    const annotation = !isLambda && cursor.take(Token.Colon) ? parseStarOrTest(cursor) : undefined;
    if (annotation?.kind === 'Starred' && form !== 'args') {
      cursor.failAt(annotation, 'Only the annotation of the "*" parameter can be starred.');
    }
    if (cursor.at(Token.Assign) && (form === 'args' || form === 'kwargs')) {
      cursor.fail('A "*" or "**" parameter cannot have a default.');
    }
    const defaultValue = cursor.take(Token.Assign) ? parseTest(cursor) : undefined;
    if (defaultValue) sawDefault = true;
    else if (sawDefault && form === 'standard') {
      cursor.fail('A parameter without a default cannot follow one with a default.', name.start, name.end);
    }
    const end = cursor.previousEnd;
    parameters.push({
      kind: 'Parameter',
      start: name.start,
      end,
      parent: undefined,
      scope: undefined,
      form,
      name,
      annotation,
      defaultValue,
    });
  } while (isLambda ? cursor.take(Token.Comma) && !cursor.at(closer) : cursor.takeSeparator(closer));
  return trimmed(parameters);
}

export function parseTypeParameters(cursor: Cursor): readonly TypeParameter[] {
  if (!cursor.take(Token.OpenBracket)) return NONE;
  const parameters: TypeParameter[] = [];
  do {
    const { start } = cursor;
    const stars = cursor.take(Token.Star) ? 1 : cursor.take(Token.DoubleStar) ? 2 : 0;
    const name = cursor.takeName();
    if (stars > 0 && cursor.at(Token.Colon)) cursor.fail('A "*" or "**" type parameter cannot have a bound.');
    const bound = cursor.take(Token.Colon) ? parseTest(cursor) : undefined;
    const defaultValue = cursor.take(Token.Assign) ? parseStarOrTest(cursor) : undefined;
    const end = cursor.previousEnd;
    parameters.push({
      kind: 'TypeParameter',
      start: Math.min(start, name.start),
      end,
      parent: undefined,
      scope: undefined,
      stars,
      name,
      bound,
      defaultValue,
    });
  } while (cursor.takeSeparator(Token.CloseBracket));
  cursor.close(Token.CloseBracket);
  return parameters;
}
