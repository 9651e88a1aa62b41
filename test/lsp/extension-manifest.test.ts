import { expect, it } from 'vitest';
import manifest from '../../client/package.json';
import { version } from '../../package.json';
import { PASTE_JSON, RESTART_SERVER, SHOW_OUTPUT } from '../../shared/commands';
import { DEFAULT_SETTINGS, type Settings, SETTINGS } from '../../shared/settings';

it("the extension offers each of the server's settings, with its description and default", () => {
  const { 'dictshape.trace.server': trace, ...offered } = manifest.contributes.configuration.properties;
  const expected = Object.entries(SETTINGS).map(([name, { description }]) => [
    `dictshape.${name}`,
    { markdownDescription: description, default: DEFAULT_SETTINGS[name as keyof Settings] ?? '' },
  ]);
  expect(offered).toMatchObject(Object.fromEntries(expected) as object);
  expect(Object.keys(offered)).toHaveLength(expected.length);
});

it('the extension lists the commands that it registers, and has the version of the server', () => {
  expect(manifest.contributes.commands.map(({ command }) => command)).toEqual([
    PASTE_JSON,
    RESTART_SERVER,
    SHOW_OUTPUT,
  ]);
  expect(manifest.version).toBe(version);
});
