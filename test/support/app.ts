import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Browser, type Page, chromium, expect, test as base } from '@playwright/test';
import { startSimulators } from '../simulators/all';
import { NO_NETWORK } from './browser';

export type Shell = 'browser' | 'electron';

export const packagedApp = process.env.TILLBOOK_APP;

/** Starts a command that serves browser mode, and waits for the URL that it prints. */
export async function serve(
  args: string[],
  env: Record<string, string>,
  cwd?: string,
  printed = /(http:\S+)\n/,
  wrapper: string[] = [],
) {
  const [command, ...before] = [...wrapper, process.execPath];
  // Node prints a warning when the runner's FORCE_COLOR meets a user's NO_COLOR.
  const child = spawn(command, [...before, ...args], {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, ...env },
  });
  const exited = once(child, 'exit');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const hear = (chunk) => {
      output += chunk;
      const match = printed.exec(output);
      if (match) resolve(match[1]!);
    };
    child.stdout.on('data', hear);
    child.stderr.on('data', hear);
    child.on('close', () => reject(new Error(output)));
  });
  const kill = async (signal = 'SIGKILL') => {
    child.kill(signal);
    await exited;
  };
  return { url, output, kill, pid: child.pid };
}

export const ROOT_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** Attaches to a desktop app once its page is there. The test owns the process, so that it can kill it. */
async function attach(child) {
  let output = '';
  child.stderr.on('data', (chunk) => (output += chunk));
  const patient = { timeout: 60_000 };
  await expect.poll(() => output, patient).toMatch(/DevTools listening on \S+\n/);
  const address = `http://${/ws:\/\/([^/]+)/.exec(output)![1]}`;
  const titles = async () => (await (await fetch(`${address}/json/list`)).json()).map(({ title }) => title);
  await expect.poll(titles, patient).toContain('Tillbook');
  return (await chromium.connectOverCDP(address, { noDefaults: true })).contexts()[0]!.pages()[0]!;
}

/** One shop's computer: a data folder, and the app started on it in either shell. */
export class App {
  readonly folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
  errors: string[] = [];
  page!: Page;
  url = '';
  env: Record<string, string> = {};
  /** In browser mode: the host's process, and a command to run it under. */
  pid?: number;
  wrapper: string[] = [];
  /** What is started: the desktop app's program, or the host of browser mode. */
  executable = packagedApp;
  serveHost = (args: string[], env) => serve(args, env, undefined, undefined, this.wrapper);
  private stop = async () => {};

  constructor(
    private readonly browser: Browser,
    public shell: Shell,
  ) {}

  /** Each start in browser mode gets a new profile, so its IndexedDB is always rebuilt from the folder. */
  async start(before?: (page: Page) => Promise<unknown>) {
    // With no simulators named, the host calls nobody.
    const env = {
      TILLBOOK_DATA: this.folder,
      TILLBOOK_SIMULATORS: '{}',
      TILLBOOK_PAGE_PORT: '0',
      ...this.env,
    };
    if (this.shell === 'electron') {
      const args = [NO_NETWORK, ...ROOT_FLAGS, '--lang=en-US', '--disable-gpu', '--remote-debugging-port=0'];
      const child = spawn(this.executable!, args, { env: { ...process.env, ...env }, detached: true });
      const exited = once(child, 'exit');
      this.stop = async () => {
        // The whole process group, as a power cut would.
        if (child.exitCode === null)
          process.kill(process.platform === 'win32' ? child.pid! : -child.pid!, 'SIGKILL');
        await exited;
      };
      this.page = await attach(child);
    } else {
      const server = await this.serveHost(['out/main/web.cjs', '--port', '0', '--no-open'], env);
      const context = await this.browser.newContext({
        viewport: { width: 1366, height: 768 },
        locale: 'en-US',
        permissions: ['clipboard-read', 'clipboard-write'],
      });
      this.page = await context.newPage();
      [this.url, this.pid] = [server.url, server.pid];
      this.stop = async () => {
        await context.close();
        await server.kill();
      };
    }
    this.watch(this.page);
    // A desktop window has been running since before the test attached to it.
    const earlier = (await this.page.consoleMessages()).filter((message) => message.type() === 'error');
    this.errors.push(
      ...earlier.map((message) => message.text()),
      ...(await this.page.pageErrors()).map(String),
    );
    await before?.(this.page);
    if (this.shell === 'browser') await this.page.goto(this.url);
    return this.page;
  }

  /** Makes an error in a page fail the test. `start` does this for the page that it opens. */
  watch(page: Page) {
    page.on('pageerror', (error) => this.errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
    page.on('dialog', (dialog) => this.errors.push(`Native dialog: ${dialog.message()}`));
    return page;
  }

  /** Forgives the errors so far that a test has caused on purpose. Any other still fails it. */
  forgiveErrors(expected: RegExp) {
    this.errors = this.errors.filter((error) => !expected.test(error));
  }

  async kill() {
    await this.stop();
    this.stop = async () => {};
  }

  async remove() {
    await this.kill();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  async restart(before?: (page: Page) => Promise<unknown>) {
    await this.kill();
    return this.start(before);
  }
}

export const test = base.extend<{ shell: Shell; app: App; simulators }>({
  simulators: async ({ app }, use) => {
    const simulators = await startSimulators();
    app.env.TILLBOOK_SIMULATORS = JSON.stringify(simulators.urls);
    await use(simulators);
    await simulators.close();
  },
  shell: ['browser', { option: true }],
  app: async ({ browser, shell }, use, info) => {
    info.skip(shell === 'electron' && !packagedApp, 'Set TILLBOOK_APP to a packaged Tillbook to run this');
    const app = new App(browser, shell);
    await use(app);
    if (info.status !== 'passed')
      await app.page?.screenshot({ path: info.outputPath('failure.png') }).catch(() => {});
    await app.remove();
    expect(app.errors, 'errors in the page, content security policy violations among them').toEqual([]);
  },
});
