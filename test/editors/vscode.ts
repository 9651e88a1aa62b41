// Real VS Code, served by code-server to a headless Chromium, with the packaged extension installed.
import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, vi } from 'vitest';
import { ROOT } from '../../scripts/paths';
import type { Browser, Page, Playwright } from './playwright';
import type { Project } from './project';
import { CODE_SERVER, findProgram, NEWER_NODE, TOOLS, VSIX } from './tools';

const SCREENSHOTS = join(ROOT, '.cache/screenshots');

/** Only a guard against a hang. */
const BUSY_MACHINE_MS = 120_000;
const PICKER_WAIT = { timeout: 15_000 };

const QUIET_BROWSER = ['background-networking', 'component-update', 'sync', 'quic'].map((what) => `--disable-${what}`);

/** Only what clears the screen. Everything that bears on suggestions keeps its default. */
const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'breadcrumbs.enabled': false,
  'files.autoSave': 'off',
  'security.workspace.trust.startupPrompt': 'never',
};

interface Options {
  readonly isTrusted: boolean;
  /** Is given the folder of extensions, before ours is installed there. */
  readonly addExtensions?: (folder: string) => Promise<void>;
}

/** One window for a whole test file. Each test starts with no editor open, and a failure leaves a screenshot. */
export function useVsCode(project: Project, options: Options): VsCode {
  const editor = new VsCode(project);
  beforeAll(() => editor.start(options));
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await editor.screenshot(`failed-${task.name.replace(/\W+/g, '-')}`);
    await editor.clear();
  });
  afterAll(() => editor.stop());
  return editor;
}

export class VsCode {
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;
  private opened: Page | undefined;
  private readonly openedNames: string[] = [];

  constructor(private readonly project: Project) {}

  get page(): Page {
    if (!this.opened) throw new Error('VS Code has not started');
    return this.opened;
  }

  async start({ isTrusted, addExtensions }: Options): Promise<void> {
    const { project } = this;
    const data = join(project.scratch, 'data');
    const extensions = join(project.scratch, 'extensions');
    mkdirSync(join(data, 'User'), { recursive: true });
    writeFileSync(join(data, 'User/settings.json'), JSON.stringify(SETTINGS));
    await addExtensions?.(extensions);

    const env = { ...project.environment(), EXTENSIONS_GALLERY: '{}' };
    const command = [CODE_SERVER, '--user-data-dir', data, '--extensions-dir', extensions];
    execFileSync(NEWER_NODE, [...command, '--install-extension', VSIX], { env, stdio: 'pipe' });
    const flags = ['--bind-addr=127.0.0.1:0', '--auth=none', '--disable-telemetry', '--disable-update-check'];
    if (isTrusted) flags.push('--disable-workspace-trust');
    const server = spawn(NEWER_NODE, [...command, ...flags], {
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.server = server;
    let printed = '';
    server.stdout.on('data', (chunk: Buffer) => (printed += chunk.toString()));
    const address = await vi.waitUntil(() => /http:\/\/127\.0\.0\.1:\d+/.exec(printed)?.[0], BUSY_MACHINE_MS);

    const { chromium } = createRequire(join(TOOLS, 'package.json'))('playwright-core') as Playwright;
    this.browser = await chromium.launch({ executablePath: findProgram('chromium'), args: QUIET_BROWSER });
    this.opened = await this.browser.newPage({
      viewport: { width: 1400, height: 640 },
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    this.page.setDefaultTimeout(BUSY_MACHINE_MS);
    await this.page.goto(`${address}/?folder=${project.root}`);
    await this.page.locator('.explorer-item >> text=shop.py').waitFor();

    // Keys typed before the extension has started would get no help.
    await this.open('start.py', 'from shop import load\nload(1)["totl"]‸\n');
    await this.page.locator('.squiggly-error >> nth=0').waitFor();
    await this.clear();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    const { server } = this;
    if (server?.pid === undefined || server.exitCode !== null) return;
    const exited = once(server, 'exit');
    process.kill(-server.pid, 'SIGKILL');
    await exited;
  }

  /** Closes all editors and removes the files that were opened, so that no test sees another's code. */
  async clear(): Promise<void> {
    await this.press('Escape', 'Escape');
    for (let tabs; (tabs = await this.page.locator('.tabs-container .tab').count()) > 0;) {
      await this.command('View: Revert and Close Editor');
      await vi.waitUntil(async () => (await this.page.locator('.tabs-container .tab').count()) < tabs, BUSY_MACHINE_MS);
    }
    for (const name of this.openedNames.splice(0)) rmSync(join(this.project.root, name));
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** At a quick typist's pace. */
  type(text: string): Promise<void> {
    return this.page.keyboard.type(text, { delay: 60 });
  }

  /** The text of each visible element that fits. */
  async texts(selector: string): Promise<string[]> {
    const texts = await this.page.locator(`${selector} >> visible=true`).allInnerTexts();
    return texts.map((text) => text.replaceAll('\u00a0', ' '));
  }

  /** Waits until the elements that fit hold this text between them. */
  async shows(selector: string, text: string): Promise<void> {
    await expect.poll(async () => (await this.texts(selector)).join('\n')).toContain(text);
  }

  async pick(input: string, wanted: string): Promise<void> {
    // While the window is still loading, whatever takes the focus closes the picker.
    const attempt = async () => {
      if ((await this.texts('.quick-input-widget')).length > 0) await this.press('Escape');
      await this.press('Control+P');
      await this.choose(input, wanted);
    };
    await vi.waitFor(attempt, BUSY_MACHINE_MS);
  }

  /** Types into the open picker, and takes the entry that shows `wanted`. */
  async choose(input: string, wanted: string): Promise<void> {
    await this.page.locator('.quick-input-box input').fill(input, PICKER_WAIT);
    await this.page.locator(`.quick-input-list .monaco-list-row:has-text("${wanted}") >> nth=0`).click(PICKER_WAIT);
    // A pointer that rests over the editor closes a hover that the keyboard opened.
    await this.page.mouse.move(0, 0);
  }

  command(title: string): Promise<void> {
    return this.pick(`>${title}`, title);
  }

  /** Opens a file with the cursor at its `‸`. */
  async open(name: string, marked: string): Promise<void> {
    this.openedNames.push(name);
    this.project.write(name, marked.replace('‸', ''));
    const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
    await this.pick(`${join(this.project.root, name)}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`, name);
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  /** Waits until the editor, saved, leaves this text in a file. */
  async saves(name: string, text: string): Promise<void> {
    const saved = async () => {
      await this.press('Control+S');
      return this.project.read(name);
    };
    await expect.poll(saved, { interval: 500 }).toContain(text);
  }

  /** The process ids of the language servers that this window has started. */
  servers(): string[] {
    const pattern = `${this.project.scratch}/extensions/.*/dictshape.js`;
    return spawnSync('pgrep', ['-f', pattern], { encoding: 'utf8' }).stdout.split('\n').filter(Boolean);
  }

  suggestions(): Promise<string[]> {
    return this.texts('.suggest-widget.visible .monaco-list-row .label-name');
  }

  squiggles(): Promise<number> {
    return this.page.locator('.squiggly-error >> visible=true').count();
  }

  async hover(wanted: string): Promise<string> {
    await this.press('Control+K', 'Control+I');
    await this.shows('.monaco-hover', wanted);
    return (await this.texts('.monaco-hover')).join('\n');
  }

  async rename(newName: string, beforeEnter?: () => Promise<void>): Promise<void> {
    await this.press('F2');
    await this.page.locator('.rename-box input:focus').waitFor();
    await this.type(newName);
    await beforeEnter?.();
    await this.press('Enter');
  }

  colourOf(text: string): Promise<unknown> {
    const spans = `[...document.querySelectorAll('.view-line span span')]`;
    return this.page.evaluate(`getComputedStyle(${spans}.find((span) => span.textContent.includes('${text}'))).color`);
  }

  /** With a size, only the top left corner of the editor. */
  async screenshot(name: string, size?: { width: number; height: number }): Promise<void> {
    const corner = size && (await this.page.locator('.editor-instance >> nth=0').boundingBox());
    const clip = corner ? { x: corner.x, y: corner.y, ...size } : undefined;
    await this.page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), clip, animations: 'disabled' });
  }
}
