// Explains each flag once for a page, however many charts and tiles name it.

/**
 * A list that keeps up with the `data-flags` of whatever is drawn in a part of the page.
 * @param {HTMLElement} part
 */
export function flagKey(part) {
  const key = element('section', { className: 'flag-key' });
  let shown = '';
  new MutationObserver(() => {
    if (!Object.keys(Charts.flagMeanings).length) return;
    const named = [...part.querySelectorAll('[data-flags]')].flatMap((each) => JSON.parse(each.getAttribute('data-flags') ?? ''));
    const meanings = [...new Set(named)]
      .sort()
      .map((flag) => `${flag}: ${Charts.flagMeanings[flag] ?? 'No explanation is known.'}`);
    if (meanings.join() === shown) return;
    shown = meanings.join();
    const notes = meanings.map((meaning) => element('p', { className: 'note' }, meaning));
    key.replaceChildren(...(notes.length ? [element('h2', {}, 'What the flags mean'), ...notes] : []));
  }).observe(part, { childList: true, subtree: true });
  return key;
}
