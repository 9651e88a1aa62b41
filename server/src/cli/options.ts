import { parseArgs, type ParseArgsConfig } from 'node:util';
import { CommandFailure } from './terminal';

/** `parseArgs` would refuse the same, but in several lines. */
export function refuseBadOptions(
  command: string,
  args: string[],
  options: NonNullable<ParseArgsConfig['options']>,
): void {
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const type = Object.hasOwn(options, name) ? options[name]?.type : undefined;
    if (!type) throw new CommandFailure(`unknown option "${rawName}". Try "dictshape ${command} --help".`);
    if (type === 'boolean' && value !== undefined) throw new CommandFailure(`${rawName} takes no value.`);
    if (type === 'string' && (!value || (!inlineValue && value.startsWith('-')))) {
      throw new CommandFailure(`${rawName} needs a value.`);
    }
  }
}
