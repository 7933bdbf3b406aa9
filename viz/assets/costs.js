// What the plans cost: their distribution, and estimates against the truth.
'use strict';

const CHART = { width: 820, height: 520, left: 70, right: 790, top: 20, bottom: 460, bins: 40 };

/** @typedef {{at: (value: number) => number, ticks: number[]}} Scale */

/** A log axis over `values`, on which 0 stands where 1 does.
 * @param {number[]} values @param {number} from @param {number} to @returns {Scale} */
function logScale(values, from, to) {
  const log = (/** @type {number} */ value) => Math.log10(Math.max(value, 1));
  const least = values.reduce((a, b) => Math.min(a, log(b)), Infinity);
  const most = values.reduce((a, b) => Math.max(a, log(b)), 0);
  const margin = Math.max((most - least) * 0.06, 0.04);
  const [low, high] = [least - margin, most + margin];
  const digits =
    high - low > 3
      ? [1]
      : high - low > 1
        ? [1, 2, 5]
        : high - low > 0.4
          ? [1, 1.5, 2, 3, 5, 7]
          : [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.7, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9];
  const ticks = [];
  for (let power = Math.max(0, Math.floor(low)); power <= high; power += Math.ceil((high - low) / 8)) {
    ticks.push(
      ...digits.map((digit) => Math.round(digit * 10 ** power)).filter((tick) => log(tick) >= low && log(tick) <= high),
    );
  }
  return { at: (value) => from + ((to - from) * (log(value) - low)) / (high - low), ticks: [...new Set(ticks)] };
}

/** @param {number} value */
function tickText(value) {
  return value < 1e15
    ? value.toLocaleString('en-US', { notation: value < 1e4 ? 'standard' : 'compact' })
    : figure(value);
}

/** @param {Scale} x @param {string} xTitle @param {Scale} y @param {string} yTitle @param {number} top */
function chartFrame(x, xTitle, y, yTitle, top = CHART.top) {
  const { left, right, bottom } = CHART;
  return fill(canvas(CHART.width, CHART.height), {}, [
    ...y.ticks.flatMap((tick) => [
      line(left, y.at(tick), right, y.at(tick), COLOURS.greyFill),
      label(left - 8, y.at(tick) + 4, tickText(tick), { 'text-anchor': 'end' }),
    ]),
    ...x.ticks.flatMap((tick) => [
      line(x.at(tick), bottom, x.at(tick), bottom + 5, COLOURS.stroke),
      label(x.at(tick), bottom + 19, tickText(tick)),
    ]),
    line(left, bottom, right, bottom, COLOURS.stroke),
    label((left + right) / 2, bottom + 44, xTitle, { 'font-size': 13 }),
    label(0, 0, yTitle, { 'font-size': 13, transform: `translate(16 ${(top + bottom) / 2}) rotate(-90)` }),
  ]);
}

/** @param {Measured} measured */
function atLeast(measured) {
  return measured.edge_walks ?? measured.more_than;
}

/** @param {Plan} plan */
function pickNames(plan) {
  return plan.trial.strategy ? [plan.trial.strategy] : plan.names;
}

/** @param {string[]} names */
function pickColour(names) {
  return names.includes('best') ? COLOURS.green : names.includes('chosen') ? COLOURS.blue : COLOURS.muted;
}

/** One flag for each cost that some pick has. @param {Plan[]} plans @param {(trial: Trial) => Measured} cost */
function listFlags(plans, cost) {
  /** @type {Map<string, {value: number, names: string[], key: string}>} */
  const flags = new Map();
  for (const plan of plans) {
    const [value, text] = [atLeast(cost(plan.trial)), walksText(cost(plan.trial))];
    if (value === undefined || pickNames(plan).length === 0) continue;
    flags.set(text, {
      value,
      key: plan.key,
      ...flags.get(text),
      names: [...(flags.get(text)?.names ?? []), ...pickNames(plan)],
    });
  }
  return [...flags].map(([text, flag]) => ({ ...flag, text })).sort((a, b) => a.value - b.value);
}

/** @param {Measured[]} costs @param {ReturnType<typeof listFlags>} flags @param {string} title */
function drawHistogram(costs, flags, title) {
  const { left, right, bottom, bins } = CHART;
  const top = CHART.top + 19 * flags.length + 8;
  const x = logScale([...costs.map((cost) => atLeast(cost) ?? 0), ...flags.map((flag) => flag.value)], left, right);
  const width = (right - left) / bins;
  const bars = Array.from({ length: bins }, () => ({ exact: 0, stopped: 0 }));
  for (const cost of costs)
    bars[Math.floor((x.at(atLeast(cost) ?? 0) - left) / width)][cost.more_than === undefined ? 'exact' : 'stopped']++;

  const tallest = Math.max(...bars.map((bar) => bar.exact + bar.stopped));
  const step =
    [1, 2, 5, 10]
      .map((digit) => digit * 10 ** Math.max(0, Math.floor(Math.log10(tallest / 5))))
      .find((size) => size * 5 >= tallest) ?? 1;
  const y = {
    at: (/** @type {number} */ n) => bottom - ((bottom - top) * n) / tallest,
    ticks: [0, 1, 2, 3, 4, 5].map((i) => i * step).filter((n) => n <= tallest),
  };
  const picture = chartFrame(x, `${title} (log scale)`, y, 'Plans', top);
  bars.forEach(({ exact, stopped }, i) => {
    /** @type {(from: number, n: number, paint: string, what: string) => Child} */
    const part = (from, n, paint, what) =>
      n > 0 &&
      svg(
        'rect',
        { x: left + i * width + 1, width: width - 2, y: y.at(from + n), height: bottom - y.at(n), fill: paint },
        svg('title', {}, counted(n, 'plan') + what),
      );
    fill(picture, {}, [part(0, exact, COLOURS.grey, ''), part(exact, stopped, '#e69f00', ' stopped at the budget')]);
  });
  flags.forEach(({ value, names }, i) =>
    picture.append(
      line(x.at(value), CHART.top + 19 * i - 10, x.at(value), bottom, pickColour(names), {
        'stroke-width': pickColour(names) === COLOURS.muted ? 1 : 2,
      }),
    ),
  );
  flags.forEach(({ value, names, text, key }, i) => {
    const words = `${shorten(names.join(', '), 56)}: ${text}`;
    const flipped = x.at(value) + textWidth(words, 13) > right;
    picture.append(
      svg(
        'a',
        { href: `#plans/${key}` },
        label(x.at(value) + (flipped ? -5 : 5), CHART.top + 19 * i, words, {
          fill: pickColour(names),
          'font-size': 13,
          'text-anchor': flipped ? 'end' : 'start',
          stroke: '#fff',
          'stroke-width': 4,
          'paint-order': 'stroke',
        }),
      ),
    );
  });
  return picture;
}

/** @param {Space} space @param {Plan[]} plans */
function describeRegret(space, plans) {
  const best = plans.find((plan) => plan.names.includes('best'))?.trial.edge_walks;
  const factor = (/** @type {number | null} */ value) => (value === null ? '–' : `× ${value.toFixed(2)}`);
  const ratio = (/** @type {Measured} */ measured) =>
    factor(
      typeof measured.edge_walks === 'number' && typeof best === 'number'
        ? Math.max(measured.edge_walks, 1) / Math.max(best, 1)
        : null,
    );
  const picks = plans
    .filter((plan) => pickNames(plan).length > 0)
    .sort((a, b) => (atLeast(a.trial) ?? Infinity) - (atLeast(b.trial) ?? Infinity));
  const picksTable = table(
    ['Pick', ' Edge walks', ' Against best'],
    picks.map((plan) => [
      html('a', { href: `#plans/${plan.key}` }, pickNames(plan).join(', ')),
      walksText(plan.trial),
      ratio(plan.trial),
    ]),
  );
  if (best === undefined)
    return [note('The optimum was too costly to find unasked. “planarium space --best -o DIR” finds it.'), picksTable];
  return [
    html('h2', {}, `Regret: ${space.regret?.toFixed(2) ?? 'past the budget'}`),
    note(
      'The chosen plan’s edge walks over the best plan’s. It is the product of what each part loses; below 1, a part was lucky.',
    ),
    table(
      ['Part', 'Compared with', ' Loses'],
      [
        ['Search', 'an exhaustive one', factor(space.losses.search)],
        ['Cost model', 'edge walks', factor(space.losses.cost_model)],
        ['Estimator', 'measurements', factor(space.losses.estimator)],
      ],
    ),
    html('h3', {}, 'What each strategy picks'),
    picksTable,
    html('h3', {}, 'What each rule is worth'),
    table(
      ['Without', ' Fewest edge walks', ' Against best'],
      space.rules.map((gain) => [gain.without, atLeast(gain) === undefined ? 'no plan' : walksText(gain), ratio(gain)]),
    ),
    note('These are the rules of the best plan. No other rule lowers the optimum.'),
  ];
}

/** @param {Space} space @param {number} n */
function sampleText(space, n) {
  return n === Number(space.total)
    ? `all ${counted(n, 'plan')}`
    : `a uniform sample of ${figure(n)} of the ${figure(Number(space.total))} plans`;
}

/** @param {Plan[]} plans @returns {View | null} */
function landscapeView(plans) {
  const space = exhibit('space');
  if (!space || space.estimates.length === 0) return null;

  /** @type {View['show']} */
  const show = (path) => {
    const measured = space.runs.length > 0 && path[0] !== 'estimated';
    const costs = measured ? space.runs : space.estimates.map((estimate) => ({ edge_walks: estimate }));
    const flags = listFlags(plans, (trial) => (measured ? trial : { edge_walks: trial.estimate }));
    const heading = box(
      'panel bar',
      html(
        'a',
        { class: 'button', href: space.runs.length > 0 && '#landscape', 'aria-current': measured },
        'True cost',
      ),
      html('a', { class: 'button', href: '#landscape/estimated', 'aria-current': !measured }, 'Estimated cost'),
      note(
        `The cost of ${sampleText(space, costs.length)}. Further left is better.`,
        measured &&
          space.runs.some((run) => run.more_than !== undefined) &&
          ' Orange: stopped at the budget, so they cost more.',
      ),
    );
    const picture = drawHistogram(costs, flags, measured ? 'True edge walks' : 'Estimated edge walks');
    return {
      content: box(
        'row',
        box('column', heading, viewer(picture, 'landscape')),
        box('panel', ...describeRegret(space, plans)),
      ),
    };
  };
  return { name: 'landscape', title: 'Cost landscape', show };
}

/** @param {Plan[]} plans */
function drawScatter(plans) {
  const { left, right, top, bottom } = CHART;
  const values = plans.flatMap(({ trial }) => [trial.estimate, atLeast(trial) ?? 0]);
  const [x, y] = [logScale(values, left, right), logScale(values, bottom, top)];
  const picture = chartFrame(x, 'Estimated edge walks (log scale)', y, 'True edge walks (log scale)');
  const aside = { fill: COLOURS.muted, 'font-style': 'italic' };
  picture.append(
    line(left, bottom, right, top, COLOURS.grey, { 'stroke-dasharray': '5 4' }),
    label(left + 10, top + 14, 'dearer than estimated', { ...aside, 'text-anchor': 'start' }),
    label(right - 10, bottom - 10, 'cheaper than estimated', { ...aside, 'text-anchor': 'end' }),
  );
  for (const plan of [...plans].reverse()) {
    const [atX, atY, named] = [x.at(plan.trial.estimate), y.at(atLeast(plan.trial) ?? 0), plan.names.length > 0];
    const paint = { fill: pickColour(plan.names), 'fill-opacity': named ? 1 : 0.45, stroke: '#fff' };
    const below = plan.names.includes('best');
    picture.append(
      svg(
        'a',
        { href: `#plans/${plan.key}` },
        svg('title', {}, `${planTitle(plan)}: ${planCost(plan)}`),
        plan.trial.more_than === undefined
          ? svg('circle', { cx: atX, cy: atY, r: named ? 7 : 5, ...paint })
          : svg('path', { d: `M${atX - 6} ${atY + 4}h12l-6 -11z`, ...paint, fill: COLOURS.orange }),
        named &&
          label(atX, atY + (below ? 21 : -12), plan.names.join(', '), {
            fill: paint.fill,
            'font-weight': 'bold',
            stroke: '#fff',
            'stroke-width': 3,
            'paint-order': 'stroke',
          }),
      ),
    );
  }
  return picture;
}

/** @param {Plan[]} all @returns {View | null} */
function estimatesView(all) {
  const plans = all.filter(({ trial }) => !trial.strategy && atLeast(trial) !== undefined);
  if (plans.length === 0) return null;

  const show = () => {
    const exact = plans
      .filter(({ trial }) => trial.more_than === undefined)
      .map((plan) => {
        const ratio = Math.max(plan.trial.estimate, 1) / Math.max(plan.trial.edge_walks ?? 0, 1);
        return { plan, error: Math.max(ratio, 1 / ratio) };
      })
      .sort((a, b) => b.error - a.error);
    const words = box(
      'panel',
      html('h2', {}, 'How good are the estimates?'),
      html(
        'p',
        {},
        `Each of the ${figure(plans.length)} marks is a plan that was run: click one to open it. On the dashed line, the estimate is right. `,
        'The optimizer looks for a plan far to the left; the best one is the lowest.',
      ),
      exact.length < plans.length && html('p', {}, 'Triangles were stopped at the budget, and belong higher up.'),
      exact.length > 0 &&
        html('p', {}, `The median estimate is off by a factor of ${exact[exact.length >> 1].error.toFixed(2)}.`),
      html('h3', {}, 'The worst estimates'),
      table(
        ['Plan', ' Estimated', ' True'],
        exact
          .slice(0, 8)
          .map(({ plan }) => [
            html('a', { href: `#plans/${plan.key}` }, planTitle(plan)),
            figure(plan.trial.estimate),
            walksText(plan.trial),
          ]),
      ),
    );
    return { content: box('row', viewer(drawScatter(plans), 'estimates'), words) };
  };
  return { name: 'estimates', title: 'Estimated against true', show };
}
