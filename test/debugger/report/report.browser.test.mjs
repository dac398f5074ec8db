import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { chromium } from 'playwright-core';
import { pageApp } from '../../support/pages.mjs';
import { project, root, text } from '../../support/project.mjs';

const onPath = process.env.PATH.split(delimiter).flatMap((dir) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(dir, name)),
);
const executablePath = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));

let browser;
test.before(async () => {
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
  });
});
test.after.always(() => browser?.close());

/** Opens a file with the network off. An error on the page, or a request for anything else, fails the test. */
async function open(t, file, options) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 800 }, ...options });
  t.teardown(() => page.close());
  page.on('pageerror', (error) => t.fail(error.stack));
  page.on('console', (message) => message.type() === 'error' && t.fail(message.text()));
  page.on('request', (request) => request.url().startsWith('file:') || t.fail(request.url()));
  await page.goto(pathToFileURL(file).href);
  return page;
}

async function report(t, app, options) {
  const { status, all } = await app.webpkr(['report', '--node-env', 'production']);
  t.is(status, 0, all);
  return open(t, app.path('webpkr-report.html'), options);
}

test('with --run, an error has the line of its source, and each page has its picture', async (t) => {
  const source = "document.body.style.background = 'blue';\nrequire('kit');";
  const app = pageApp(t, { 'src/index.js': source, 'node_modules/kit/index.js': '' }, "externals: { kit: 'Kit' },");
  await app.webpkr(['report', '--run']);
  const page = await open(t, app.path('webpkr-report.html'));
  await page.locator('#findings').click();
  t.regex(
    await page.locator('#details').innerText(),
    /Kit is not defined[^]*src\/index\.js:2[^]*require\('kit'\)[^]*without externals/,
  );
  const [red, green, blue] = await page.getByAltText('What index.html shows').evaluate(async (image) => {
    await image.decode();
    const canvas = image.ownerDocument.createElement('canvas').getContext('2d');
    canvas.drawImage(image, 0, 0);
    return [...canvas.getImageData(20, 20, 1, 1).data];
  });
  t.true(red < 20 && green < 20 && blue > 235);
});

test('the findings of a build have their line and their fix, and what the config reads is listed', async (t) => {
  const app = project(t, {
    'webpack.config.js':
      "module.exports = {\n  name: process.env.SHOP_NAME,\n  mode: 'none',\n  resolve: { extensions: ['.js'] },\n}",
    'src/index.js': "import './App'",
    'src/App.jsx': '',
  });
  await app.webpkr(['report', '--build']);
  const page = await open(t, app.path('webpkr-report.html'));
  t.regex(await page.locator('body').innerText(), /SHOP_NAME\s*not set\s*webpack\.config\.js:2/);
  await page.locator('#findings').click();
  const shown = await page.locator('body').innerText();
  t.regex(shown, /webpack\.config\.js:4\s+'\.\/App' .* '\.jsx' is not in resolve\.extensions/);
  t.regex(shown, /\+ resolve: \{ extensions: \['\.js', '\.jsx'\] \}/);
});

function example(t) {
  const app = project(t, {}, { folder: 'shop' });
  for (const name of ['webpkr', 'src', 'webpack.config.js'])
    cpSync(join(root, 'examples/app', name), app.path(name), { recursive: true });
  return app;
}

const value = (page, path) => page.locator(`#config [title="${path}"]`);
const texts = (page, selector) => page.locator(selector).allTextContents();

test('the report names no folder of this machine', async (t) => {
  const app = example(t);
  const page = await report(t, app);
  t.regex(await value(page, 'output.path').innerText(), /'<project>\/build'/);
  for (const folder of [app.dir, root]) t.false(app.read('webpkr-report.html').includes(folder));
});

test('choosing a value shows the entries that wrote it, with their source lines', async (t) => {
  const page = await report(t, example(t));
  await value(page, 'output.filename').click();
  t.deepEqual(await texts(page, '#details .source'), ['webpkr/base.js:5', 'webpkr/cache.js:2']);
  t.deepEqual(await texts(page, '#details .here'), [
    "5  filename('[name].js');",
    "2  output(() => filename('[name].[contenthash].js'));",
  ]);
  t.deepEqual(await texts(page, '#details .overridden .change'), ["$set '[name].js'"]);
  t.is(await page.locator('#log .related').count(), 2);
  if (process.env.SCREENSHOT) await page.screenshot({ path: join(root, 'docs/report.png') });
  await page.fill('#search', 'sourceMap');
  await value(page, 'module.rules[0].use[1].options.sourceMap').click();
  t.deepEqual(await texts(page, '#details .source'), ['webpkr/css.js:6', 'webpkr/css.js:11']);
});

test('choosing an entry shows what it changed, and the config as it was then', async (t) => {
  const page = await report(t, example(t));
  await page.locator('#log .row', { hasText: '$editEach' }).click();
  t.deepEqual([await texts(page, '#details .removed'), await texts(page, '#details .added')], [['true'], ['false']]);
  t.is(await page.locator('#config .changed').getAttribute('title'), 'module.rules[0].use[1].options.sourceMap');
  await page.locator('#log .row', { hasText: "$push ['style-loader']" }).click();
  t.regex(await page.textContent('#details'), /inside module\.rule.*use\[0\]'style-loader'/);
  await page.locator('#log .row', { hasText: 'skipped' }).click();
  t.regex(await page.textContent('#details'), /skipped: the environment is production/);
  t.is(await value(page, 'mode').textContent(), "mode'development'");
  await page.click('#final');
  t.is(await value(page, 'mode').textContent(), "mode'production'");
});

test('it works by keyboard alone', async (t) => {
  const page = await report(t, example(t));
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('/');
  await page.keyboard.type('cache.js');
  t.is(await page.textContent('#log-count'), '1 found');
  await press('Enter', 'ArrowDown');
  t.deepEqual(await texts(page, '#details .added'), ["'[name].[contenthash].js'"]);
  await press('Escape', 'Home', ']', ']', '[');
  t.regex(await page.textContent('#moment'), /^after step 2 of/);
  t.deepEqual(await texts(page, '#config .key'), ['mode', 'context']);
  await press('Escape', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowLeft');
  t.is(await value(page, 'entry').getAttribute('aria-expanded'), 'false');
  await press('ArrowRight', 'ArrowDown');
  t.deepEqual(await texts(page, '#details .source'), ['webpkr/base.js:2']);
  await press('Tab', 'Tab', 'Enter');
  t.regex(await page.textContent('#moment'), /^after step 3 of/);
});

test('it follows the system between light and dark, and has a switch', async (t) => {
  const page = await report(t, example(t), { colorScheme: 'dark' });
  const brightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  t.true((await brightness()) < 40);
  await page.click('#theme');
  t.true((await brightness()) > 220);
});

test('text from the config stays text', async (t) => {
  const hostile = '</script><!--<script><img src=x onerror="document.title=1">$& \u2028';
  const script = `resolve({ alias: { ${JSON.stringify(hostile)}: ${JSON.stringify(hostile)} } }); name(${JSON.stringify(hostile)}); bail('<b>')`;
  const page = await report(t, project(t, { 'webpkr.js': script }));
  await value(page, 'name').click();
  t.true((await page.textContent('#details h2')).includes(hostile));
  await page.fill('#search', '<img');
  await page.click('#findings');
  t.regex(await page.textContent('#details'), /bail is '<b>'/);
  t.is(await page.locator('img, b').count(), 0);
});

test('a list of configs has a chooser', async (t) => {
  const page = await report(
    t,
    project(t, { 'webpack.config.js': "module.exports = [{ name: 'web' }, { name: 'server', target: 'node' }]" }),
  );
  await page.selectOption('#config-name', 'server');
  t.deepEqual(await texts(page, '#config .row'), ["name'server'", "target'node'"]);
});

test('with 5,000 entries, only the rows in view are in the page, and the last can be reached', async (t) => {
  const script =
    "for (let n = 0; n < 5000; n++) module$(() => rule(() => {\n  test(new RegExp(`\\\\.e${n}$`))\n  use('./own.js', { n })\n}))";
  const page = await report(t, project(t, { 'webpkr.js': script, 'own.js': 'module.exports = (code) => code' }));
  await page.focus('#config');
  await page.keyboard.press('End');
  t.regex(await page.textContent('#details'), /rules\[4999\]\.use\[0\]\.options\.n = 4999.*webpkr\.js:3/);
  await page.keyboard.press('Home');
  t.regex(await page.textContent('#details'), /Written by 5000 entries.*Show more \(4900 left\)/s);
  await page.fill('#search', 'e4321');
  t.is(await page.textContent('#log-count'), '2 found');
  await page.keyboard.press('Escape');
  t.true((await page.locator('.row').count()) < 100);
});

test('the Files view groups the files by their loaders, and leads to the rule and its line', async (t) => {
  const app = example(t).write({
    '.gitignore': '*.gen.css',
    'src/a.gen.css': '',
    'src/<b>.css': '',
    'src/notes.txt': '',
  });
  const page = await report(t, app);
  await page.click('#files');
  const [styles, others] = [page.locator('#details .group').first(), page.locator('#details .group').last()];
  t.deepEqual(await styles.locator('.block').allTextContents(), ['css-loader', 'style-loader']);
  t.deepEqual(await styles.locator('.file').allTextContents(), ['src/<b>.css', 'src/style.css']);
  t.regex(await others.textContent(), /^No rule gives these.*src\/notes\.txt/);
  t.notRegex(await page.innerText('main'), new RegExp(`a\\.gen|${app.dir}`));
  await styles.locator('.rule').click();
  t.regex(await page.textContent('#details'), /^module\.rules\[0\] = .*webpkr\/css\.js:2/);
});

test('past its limit, the Files view says that it shows only some files', async (t) => {
  const files = Object.fromEntries(Array.from({ length: 5001 }, (_, n) => [`src/${n}.txt`, '']));
  const page = await report(t, project(t, { ...files, 'webpkr.js': '' }));
  await page.click('#files');
  t.regex(await page.textContent('#details'), /Only the first 5,000 files are shown.*5000 files/);
});

test('the example app runs in the browser, with its CSS', async (t) => {
  const app = example(t);
  await app.build([], { folder: 'build', env: { NODE_ENV: 'production' } });
  const page = await open(t, app.path('build/index.html'));
  t.is(await page.textContent('h1'), 'Built by webpkr, for production');
  t.is(await page.locator('h1').evaluate((heading) => getComputedStyle(heading).color), 'rgb(102, 51, 153)');
});

test("an entry of a package's block has both its lines, each with its code", async (t) => {
  const app = project(t, {
    'node_modules/@acme/preset/index.js':
      "exports.maps = require('webpkr/dsl').block('acme.maps', () => {\n  devtool('source-map')\n})",
    'webpkr.js': "require('@acme/preset').maps()",
  });
  const page = await report(t, app);
  await page.locator('#log').getByText('@acme/preset/index.js:2, from webpkr.js:1').click();
  t.regex(await page.locator('#details').innerText(), /devtool\('source-map'\)[^]*\.maps\(\)/);
});

const PLAIN = text`
  const { DefinePlugin } = require('webpack')
  const config = { mode: 'production', name: 'first' }
  config.name = 'second'
  config.devtool = 'inline-source-map'
  config.resolve = { extensions: ['.ts'] }
  config.module = { rules: [{ test: /css$/, exclude: '/node_modules/', use: ['css-loader', 'style-loader'] }] }
  config.plugins = [new DefinePlugin({ DB_PASSWORD: '"horse-staple"', MISSING: undefined, API: 'https://a.test' })]
  module.exports = config`;

test("every problem's link leads to a value and its writer", async (t) => {
  const page = await report(t, project(t, { 'webpack.config.js': PLAIN, 'src/a.css': '' }));
  await page.click('#findings');
  const ids = await texts(page, '#details .chip:nth-child(2)');
  t.true(ids.length > 5 && ids.includes('secret-in-bundle'));
  for (const [index, id] of ids.entries()) {
    await page.click('#findings');
    await page.locator('#details .card').nth(index).locator('.link').click();
    const details = await page.innerText('#details');
    t.regex(details, /^\S+ = (?!undefined).*\s+Written by [1-9][^]*webpack\.config\.js:\d/, id);
    t.is(await page.locator('#config [aria-selected=true]').count(), 1, id);
    if (id === 'secret-in-bundle') t.regex(details, /DB_PASSWORD = '"\*\*\*"'/);
  }
});

test('a write of a plain config shows the config after that write', async (t) => {
  const page = await report(t, project(t, { 'webpack.config.js': PLAIN }));
  await page.locator('#log .row', { hasText: "$set 'first'" }).click();
  t.deepEqual(await texts(page, '#config .row'), ["mode'production'", "name'first'"]);
  t.deepEqual(await texts(page, '#config .changed'), ["name'first'"]);
  await value(page, 'name').click();
  t.regex(await page.innerText('#details'), /name = 'first'\s+Written by 1 entry/);
  await page.click('#final');
  t.is(await value(page, 'name').textContent(), "name'second'");
});

const chosenRow = (page) => page.getAttribute('#log [aria-selected=true]', 'data-index');

test('the arrow keys move the selection before any click', async (t) => {
  const page = await report(t, example(t));
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowUp']) await page.keyboard.press(key);
  t.is(await chosenRow(page), '1');
});

test('a loader that is chosen after a search in Files is shown', async (t) => {
  const page = await report(t, example(t));
  await page.click('#files');
  await page.fill('#search', 'src/style.css');
  await page.locator('#details .group .block').first().click();
  t.regex(await page.textContent('#config [aria-selected=true]'), /1$/);
  t.true((await page.locator('#log .related').count()) > 0);
  t.is(await page.inputValue('#search'), '');
});

for (const width of [400, 900])
  test(`in a window of ${width} px, the Final button and the line of each row can be seen`, async (t) => {
    const page = await report(t, example(t), { viewport: { width, height: 800 } });
    const cutOff = await page.evaluate(() => {
      const isInside = (box, holder) =>
        box.width > 0 &&
        box.right <= holder.getBoundingClientRect().right &&
        box.left >= holder.getBoundingClientRect().left;
      const lastCharacter = (element) => {
        const range = new Range();
        range.selectNodeContents(element.lastChild);
        range.setStart(element.lastChild, element.lastChild.length - 1);
        return range.getBoundingClientRect();
      };
      const final = document.getElementById('final');
      const lines = [...document.querySelectorAll('#log .source bdi')].filter((each) => each.textContent);
      const hidden = lines.filter(
        (each) => ![each.parentNode, each.closest('section')].every((holder) => isInside(lastCharacter(each), holder)),
      );
      return [lines.length > 3, isInside(final.getBoundingClientRect(), final.closest('section')), hidden.length];
    });
    t.deepEqual(cutOff, [true, true, 0]);
  });

test('two clicks on a row near the bottom choose that row', async (t) => {
  const page = await report(t, project(t, { 'webpkr.js': "for (let n = 0; n < 100; n++) entry('e' + n, './a.js')" }));
  const { x, y, height } = await page.locator('#log').boundingBox();
  await page.mouse.click(x + 100, y + height - 15);
  const first = await chosenRow(page);
  await page.mouse.click(x + 100, y + height - 15);
  t.is(await chosenRow(page), first);
});
