// Clicks through the explorer and a report as a user would. Every test also fails on a console error or a network request.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const folder = mkdtempSync(join(tmpdir(), 'planarium-'));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const planarium = (...words) =>
  execFileSync(process.env.PLANARIUM, words, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
const writeEdges = (name, rows) => writeFileSync(join(folder, name), rows.map((row) => `${row.join('\t')}\n`).join(''));

const TRANSFERS =
  'p1 own c1,p2 own c2,c1 transfer b1,c1 transfer b2,c2 transfer b3,b1 invest f1,b2 invest f2,b3 invest f3,b3 invest f4';
const CHAIN = '?x own/transfer/invest ?y';
writeEdges(
  'transfers.tsv',
  TRANSFERS.split(',').map((edge) => edge.split(' ')),
);
planarium('explain', '-g', 'transfers.tsv', '-s', 'waveguide', '-o', 'chain', CHAIN);

function browse(title, address, steps) {
  test(title, async () => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const problems = [];
    page.setDefaultTimeout(20000);
    page.on('pageerror', (error) => problems.push(error.stack));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('dialog', (dialog) => problems.push(dialog.message()) && dialog.dismiss());
    await page.route(/^(?!file:|data:|blob:)/, (route) => problems.push(route.request().url()) && route.abort());
    const [name, hash = ''] = (typeof address === 'function' ? address() : address).split('#');
    await page.goto(`${pathToFileURL(join(folder, name, name.endsWith('.html') ? '' : 'index.html'))}#${hash}`);
    await steps(page, (text) => page.locator('#scene').getByText(text).first().waitFor({ state: 'attached' }));
    await page.close();
    assert.deepEqual(problems, []);
  });
}

async function visitEveryTab(page) {
  const titles = await page.locator('nav > a').allTextContents();
  for (const title of titles) {
    await page.getByRole('link', { name: title, exact: true }).first().click();
    await page.locator('nav > a[aria-current]', { hasText: title }).waitFor();
    await page.locator('#scene .viewer > svg').first().waitFor();
    assert.doesNotMatch(await page.locator('#scene').innerHTML(), /NaN|undefined|Infinity/, title);
  }
  return titles;
}

browse('the keys drive the timeline, and a step has an address', 'chain', async (page, shown) => {
  await shown('1. The query');
  await page.keyboard.press('ArrowRight');
  await shown('2. append');
  assert.match(page.url(), /#steps\/2$/);
  assert.equal(await page.locator('.viewer .node [fill="#fdefd0"]').count(), 1, 'the new alternative stands out');
  await page.keyboard.press('End');
  await shown('. The chosen plan');
  await page.goBack();
  await shown('2. append');
});

browse(
  'a click on a group tells of its alternatives and of the rules that declined',
  'chain#memo',
  async (page, shown) => {
    await shown('through them 18 plans');
    await page.locator('.viewer .node', { hasText: '□3' }).click();
    await shown('It has 1 alternative');
    await shown('a single step is a scan');
  },
);

browse('the landscape marks the optimum and each pick', 'chain#landscape', async (page, shown) => {
  await shown('The cost of all 18 plans');
  await shown('Regret: 1.00');
  await shown(/^chosen, best, .*: 9$/);
  await page.getByRole('link', { name: 'Estimated cost' }).click();
  await shown('Estimated edge walks (log scale)');
  await page.getByRole('link', { name: 'fa', exact: true }).click();
  assert.match(await page.locator('#scene pre').first().textContent(), /-s fa /);
});

browse('a point opens its plan, whose command runs it', 'chain#estimates', async (page) => {
  await page.locator('.viewer a', { hasText: ': 14 edge walks' }).last().click();
  await page.locator('.differs').first().waitFor();
  const command = await page.locator('#scene pre').first().textContent();
  const env = { ...process.env, PATH: `${dirname(process.env.PLANARIUM)}:${process.env.PATH}` };
  assert.match(execFileSync('sh', ['-c', command], { cwd: folder, env, encoding: 'utf8' }), /^4 rows, 14 edge walks/);
});

browse('two plans differ, and a plan does not differ from itself', 'chain#plans/0/9', async (page, shown) => {
  assert.ok((await page.locator('.differs').count()) > 0);
  await page.getByLabel('Plan').last().selectOption('#plans/0/0');
  await page.locator('.differs').first().waitFor({ state: 'detached' });
  await page.goto(page.url().replace('0/0', '99'));
  await shown('This page does not hold plan 99');
});

browse('the wavefront walks as many edges as the engine', 'chain#wavefront', async (page, shown) => {
  await page.keyboard.press('ArrowRight');
  await shown('follows 2 edges');
  assert.equal(await page.locator('.edge[class*=key-e] > path[stroke="#c77700"]').count(), 2);
  await page.keyboard.press('End');
  await shown('all so far 9.');
  await page.getByLabel('Path').selectOption('#wavefront/1');
  await shown('Round 0 of 3');
  await page.keyboard.press('End');
  await shown('all so far 12.');
});

browse('a picture pans, zooms and downloads', 'chain#memo', async (page) => {
  const picture = page.locator('.viewer > svg');
  await page.getByRole('button', { name: 'Fit' }).click();
  const before = await picture.boundingBox();
  await page.mouse.move(300, 400);
  await page.mouse.down();
  await page.mouse.move(350, 400, { steps: 5 });
  await page.mouse.up();
  assert.equal(Math.round((await picture.boundingBox()).x - before.x), 50);
  await page.getByTitle('Zoom in').click();
  assert.ok((await picture.boundingBox()).width > before.width * 1.2);
  for (const [format, content] of [
    ['SVG', /^<svg[^]*own\/transfer/],
    ['PNG', /^.PNG/],
  ]) {
    const [file] = await Promise.all([page.waitForEvent('download'), page.getByTitle(`Download as ${format}`).click()]);
    assert.match(readFileSync(await file.path(), 'latin1'), content);
  }
});

browse('search finds a group', 'chain', async (page, shown) => {
  await page.keyboard.press('/');
  await page.keyboard.type('group □2');
  await page.keyboard.press('Enter');
  await shown('Why the other rules declined');
  await page.getByLabel('Search').fill('transfer/invest');
  assert.equal(await page.locator('.found').count(), 2);
});

/** The height on the screen of the first text in `locator`. */
const textHeight = async (locator) => (await locator.locator('text').first().boundingBox()).height;
const RULES = 'r(?x, ?y) :- ?x own/transfer+/invest ?y . ?x own ?z . ?z transfer+ ?w';

browse(
  'a large memo opens on one group, and every group can be read',
  () => {
    planarium('explain', '-g', 'transfers.tsv', '--with', 'exhaustive', '-o', 'rules', RULES);
    return 'rules#memo';
  },
  async (page, shown) => {
    await shown(/\(chosen/);
    await page.locator('.viewer a').last().click();
    await shown('It is an input of □0');
    assert.ok((await textHeight(page.locator('.viewer'))) > 10);
    await page.getByRole('link', { name: 'Overview' }).click();
    await shown(/Shows 30 of \d+ alternatives/);
    const group = await page.locator('#scene select').inputValue();
    await page.keyboard.press('ArrowRight');
    await page.waitForFunction((old) => document.querySelector('#scene select').value !== old, group);
    await shown(/Shows 30 of \d+ alternatives/);
  },
);

browse('a late step opens on what it added', 'rules#steps/30', async (page) => {
  const added = page.locator('.viewer .node:has([fill="#fdefd0"])').first();
  await page.waitForFunction(() => document.querySelector('.viewer > svg').style.transform);
  const [frame, node] = [await page.locator('.viewer').boundingBox(), await added.boundingBox()];
  assert.ok(node.x > frame.x && node.x < frame.x + frame.width && node.y > frame.y && node.y < frame.y + frame.height);
  const opened = await textHeight(added);
  await page.getByRole('button', { name: 'Fit' }).click();
  assert.ok(opened > 10 && (await textHeight(added)) < opened);
});

browse(
  'the steps of one module have names of their own',
  () => {
    writeEdges('design.tsv', [['car', 'part', 'body']]);
    planarium('prune', '--meta', 'design.tsv', '-o', 'pruned', '?x part+ ?y');
    return 'pruned';
  },
  async (page) => {
    const names = (await page.locator('.timeline a').allTextContents()).map((name) => name.replace(/^\d+/, ''));
    assert.ok(names.includes('FSA(Q)'));
    assert.equal(new Set(names).size, names.length);
  },
);

browse('a wavefront that cannot start says so', 'chain#wavefront/0/2', (page, shown) => shown('ends at once'));

const NAMES = ['<img src=x onerror=alert(1)>', '</script><b>', '"\'&amp;<!--', '\\N\\G\\', ']]>{|}'];
const LABEL = '</svg><i>&lt;';

browse(
  'names full of markup stay text',
  () => {
    writeEdges(
      'markup.tsv',
      NAMES.map((name, i) => [name, LABEL, NAMES[(i + 1) % NAMES.length]]),
    );
    planarium('space', '-g', 'markup.tsv', '--best', '-o', 'markup', `\`${NAMES[1]}\` \`${LABEL}\`/\`${LABEL}\`+ ?y`);
    return 'markup';
  },
  async (page) => {
    assert.equal((await visitEveryTab(page)).length, 6);
    assert.deepEqual(
      (await page.locator('.viewer .node[class*=key-n] text').allTextContents()).sort(),
      [...NAMES].sort(),
    );
    assert.equal(await page.locator('.viewer .edge[class*=key-e] text').first().textContent(), LABEL);
    assert.equal(await page.locator('img, b, i').count(), 0);
  },
);

browse(
  'a large space folds, and says so',
  () => {
    planarium(
      'explain',
      '-g',
      'transfers.tsv',
      '-s',
      'waveguide',
      '-o',
      'large',
      `?x ${Array.from({ length: 20 }, (_, i) => `own{w = ${i}}`).join('/')} ?y`,
    );
    return 'large#memo/0/whole';
  },
  async (page, shown) => {
    await shown(/Shows \d+ of \d+ alternatives/);
    await shown('leaves out the rest');
    await page.keyboard.press('3');
    await shown('a uniform sample of 200 of the');
    await visitEveryTab(page);
  },
);

browse(
  'a cell of the plan diagram opens its plan',
  () => {
    writeEdges(
      'grid.tsv',
      Array.from({ length: 900 }, (_, i) => [`n${i % 211}`, 'abc'[i % 3], `n${(i * i) % 199}`]),
    );
    planarium(
      'space',
      '-g',
      'grid.tsv',
      '-s',
      'waveguide',
      '--best',
      '--vary',
      'a',
      '--vary',
      'c',
      '--grid',
      '4',
      '-o',
      'grid',
      '?x a/b/c ?y',
    );
    return 'grid';
  },
  async (page, shown) => {
    await shown(/Within 20% of optimal: \d plans/);
    assert.equal(await page.locator('.viewer a').count(), 2 * 16);
    await page.locator('.viewer a').first().click();
    await shown('Rows flow upwards');
    assert.deepEqual(await visitEveryTab(page), ['Plan diagram', 'Compare plans']);
  },
);

browse(
  "a report's long table sorts all its rows, and shows them when asked",
  () => {
    const rows = Array.from({ length: 1001 }, (_, i) => `g,q${i},fa,${i === 5 ? 'timeout,' : `ok,${i + 1}`},1\n`);
    mkdirSync(join(folder, 'study'));
    writeFileSync(join(folder, 'study/manifest.json'), '{"format": 1}');
    writeFileSync(join(folder, 'study/results.csv'), `graph,query,strategy,status,time_ms,speedup\n${rows.join('')}`);
    planarium('report', 'study');
    return 'study/table-2-time_ms.html';
  },
  async (page) => {
    const names = () => page.locator('tbody tr:visible > :first-child').allTextContents();
    await page.getByText('fa', { exact: true }).dblclick();
    assert.deepEqual([(await names()).length, (await names())[0]], [100, 'q1000']);
    await page.locator('#all').check();
    assert.deepEqual((await names()).slice(999), ['q0', 'q5']);
  },
);
