// The timeline: one step of the trace at a time.
'use strict';

/** @returns {View | null} */
function stepsView() {
  const steps = [...document.querySelectorAll('section')].map((section, i) => ({
    section,
    link: `#steps/${i + 1}`,
    phase: section.dataset.phase ?? '',
    module: section.dataset.module ?? '',
    title: section.querySelector('h2')?.textContent ?? '',
    text: section.querySelector('pre')?.textContent ?? '',
  }));

  const linksGroups = exhibit('memo') !== null && !exhibit('renumbered');

  /** @param {number} at */
  const timeline = (at) =>
    html(
      'ol',
      { class: 'timeline' },
      ...steps.flatMap((step, i) => [
        step.phase !== steps[i - 1]?.phase && html('li', { class: 'phase' }, step.phase),
        html(
          'li',
          {},
          html(
            'a',
            { href: step.link, title: step.title, 'aria-current': i === at && 'step' },
            html('span', {}, `${i + 1}`),
            step.module || step.title,
            step.text.match(/^□\d+/)?.[0].replace('□', ' on □'),
          ),
        ),
      ]),
    );

  /** @param {string[]} path */
  function show(path) {
    const at = within(path[0], 1, steps.length) - 1;
    const { section, module, title, text } = steps[at];
    const { buttons, keys } = stepper(at, steps.length, (i) => steps[i].link);
    const picture = pictureIn(section);
    const failure = section.querySelector('figcaption')?.textContent;
    if (linksGroups) linkGroups(picture);
    const words = box(
      'panel',
      box('bar', ...buttons, html('h2', {}, `${at + 1}. ${module ? `${module}: ` : ''}${title}`)),
      text && html('pre', {}, text),
      failure && note(failure),
    );
    if (!picture) words.style.maxHeight = 'none';
    return {
      keys,
      content: box(
        'row',
        timeline(at),
        box('column', words, viewer(picture, section.querySelector('figure')?.dataset.name ?? 'step')),
      ),
    };
  }

  const entries = steps.map((step, i) => ({
    label: `Step ${i + 1}`,
    text: `${step.module} ${step.title}\n${step.text}`,
    link: step.link,
  }));
  return steps.length > 0 ? { name: 'steps', title: 'Steps', show, entries } : null;
}
