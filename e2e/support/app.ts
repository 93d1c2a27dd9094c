import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { parseCsv } from '../../src/testing/csv';
import { SECTIONS } from '../../src/ui/views';
import { serveFolder, type Site } from './serve';

export const DIST = process.env.TRIPBOOK_DIST ?? 'dist';

/** By the view's title, where it shares its section with others. */
const SECTION_OF = Object.fromEntries(
  SECTIONS.flatMap(({ title, views }) => (views.length > 1 ? views.map((view) => [view.title, title]) : [])),
);

export interface TestFile {
  name: string;
  mimeType: string;
  buffer: Buffer;
}

/** The built page, as a user or a script works it. */
export class App {
  private sites: Site[] = [];

  constructor(readonly page: Page) {}

  async start(suffix = '', folder = DIST) {
    if (!existsSync(join(folder, 'index.html')))
      throw new Error(`No build in ${folder}: run "npm run build".`);
    const site = await serveFolder(folder, '/some/path/');
    this.sites.push(site);
    await this.page.goto(site.url + suffix);
    await this.reaches('empty');
  }

  /** Starts a copy of the build in which the worker of this name runs other code. */
  async startWithWorker(name: string, rewrite: (code: string) => string) {
    const copy = base.info().outputPath('dist');
    cpSync(DIST, copy, { recursive: true });
    const scripts = readdirSync(join(copy, 'assets')).filter((file) => file.startsWith(name));
    expect(scripts).toHaveLength(1);
    const script = join(copy, 'assets', scripts[0]);
    writeFileSync(script, rewrite(readFileSync(script, 'utf8')));
    await this.start('', copy);
  }

  async stop() {
    await Promise.all(this.sites.map((site) => site.close()));
  }

  reaches(state: 'empty' | 'working' | 'ready') {
    return expect(this.page.locator('body')).toHaveAttribute('data-state', state);
  }

  choose(files: string | TestFile[]) {
    return this.page.getByTestId('open-files').setInputFiles(files);
  }

  async open(files: string | TestFile[]) {
    await this.choose(files);
    await this.reaches('ready');
  }

  private tabsOf(group: string) {
    return this.page.getByRole('navigation', { name: 'Views' }).getByRole('group', { name: group });
  }

  /** Goes by the tabs: first to the view's section, unless it is there already. */
  async show(view: string) {
    const section = SECTION_OF[view] ?? view;
    const sectionTab = this.tabsOf('Sections').getByRole('link', { name: section });
    if (section === view) return sectionTab.click();
    if (!(await sectionTab.getAttribute('aria-current'))) await sectionTab.click();
    await this.tabsOf(section).getByRole('link', { name: view }).click();
  }

  async openSample() {
    await this.button('Try a sample').click();
    await this.reaches('ready');
  }

  /** Shows each view in turn, and calls back once it has drawn its content. */
  async visitViews(look: (view: string) => Promise<unknown> = async () => {}) {
    const { page } = this;
    let visited = 0;
    const visit = async (tab: Locator) => {
      await tab.press('Enter');
      await expect(tab).toHaveAttribute('aria-current', 'page');
      await expect(page.locator('.workspace > *').first()).toBeVisible();
      await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
      const view = await page.locator('main h1').first().innerText();
      await expect(page.getByRole('alert'), view).toHaveCount(0);
      await look(view);
      visited++;
    };
    for (const section of await this.tabsOf('Sections').getByRole('link').all()) {
      await section.press('Enter');
      await expect(section).toHaveAttribute('aria-current');
      const views = await page.locator('.section-views').getByRole('link').all();
      for (const tab of views.length > 0 ? views : [section]) await visit(tab);
    }
    expect(visited).toBeGreaterThan(10);
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  get rowCount() {
    return this.page.getByTestId('row-count');
  }

  get rows() {
    return this.page.getByRole('rowgroup').and(this.page.locator('.grid > *')).getByRole('row');
  }

  /** Clicks, and reads the file that is downloaded. */
  async bytesFrom(button: Locator) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), button.click()]);
    return readFileSync(await download.path());
  }

  async csvFrom(button: Locator) {
    return parseCsv((await this.bytesFrom(button)).toString());
  }

  async exportedBytes(name: string) {
    await this.show('Export');
    return this.bytesFrom(this.page.locator(`[data-export="${name}"]`));
  }

  async exported(name: string) {
    return parseCsv((await this.exportedBytes(name)).toString());
  }
}

export const test = base.extend<{ app: App }>({
  app: async ({ page }, use) => {
    const app = new App(page);
    await use(app);
    await app.stop();
  },
});
