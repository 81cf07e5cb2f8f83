// A part of a page that loads by itself, so that a slow or failing request holds up no other.

/**
 * @typedef {object} Part
 * @property {string} name What it shows, to follow "Loading".
 * @property {() => Promise<() => Child[]>} load Fetches all that it needs, and gives what then draws it in one go. A chart
 *   that waited off the page for another answer would be taken for a discarded one.
 */

/**
 * Replaces an element's content, and gives the keyboard's focus back to the control that had it.
 * @param {HTMLElement} parent
 * @param {Child[]} children
 */
export function fill(parent, children) {
  const focused = document.activeElement?.id;
  const fresh = element('div', {}, children.flat(Number.POSITIVE_INFINITY));
  if (!fresh.querySelector('canvas, select') && fresh.innerHTML === parent.innerHTML) return;
  parent.replaceChildren(...Array.from(fresh.childNodes));
  if (focused && document.activeElement === document.body) document.getElementById(focused)?.focus({ preventScroll: true });
}

export class Panel {
  #trouble = element('p', { className: 'card wide bad', role: 'alert', hidden: true });
  #content = element('div', { className: 'panel' });
  #turn = 0;
  #askedView = '';
  #shownView = '';
  /** @type {unknown} */
  #shownVersion;
  #isLoading = false;

  element = element('div', { className: 'panel' }, this.#trouble, this.#content);

  /**
   * Loads the part if its view or its data has changed, or its last try failed.
   * @param {Part} part
   * @param {string} view Names what the reader has chosen.
   * @param {unknown} version Changes when the data does.
   */
  async update({ name, load }, view, version) {
    const isShown = view === this.#shownView && version === this.#shownVersion;
    if (view === this.#askedView && (this.#isLoading || isShown || this.#isInUse())) return;
    const turn = ++this.#turn;
    if (!this.#askedView) fill(this.#content, [element('p', { className: 'note wide' }, `Loading ${name}…`)]);
    [this.#askedView, this.#isLoading] = [view, true];
    this.#content.ariaBusy = String(view !== this.#shownView);
    try {
      const draw = await load();
      if (turn !== this.#turn || !this.element.isConnected) return;
      fill(this.#content, draw());
      [this.#shownView, this.#shownVersion, this.#trouble.hidden] = [view, version, true];
    } catch (failure) {
      if (turn === this.#turn) this.#fail(name, view, failure instanceof Error ? failure.message : String(failure));
    }
    if (turn !== this.#turn) return;
    this.#isLoading = false;
    this.#content.ariaBusy = 'false';
  }

  /**
   * What is shown stays if it is only out of date, and goes if it answers another choice.
   * @param {string} name
   * @param {string} view
   * @param {string} cause
   */
  #fail(name, view, cause) {
    const isKept = view === this.#shownView;
    if (!isKept) fill(this.#content, []);
    [this.#shownView, this.#shownVersion] = [isKept ? view : '', undefined];
    const message = `⚠ Cannot ${isKept ? 'update' : 'load'} ${name} (${cause}). Trying again.`;
    if (this.#trouble.textContent !== message) this.#trouble.textContent = message;
    this.#trouble.hidden = false;
  }

  /** New records do not redraw a chart under the pointer or an open menu. A finger leaves its hover behind, so it has its own mark. */
  #isInUse() {
    const uses = [
      '.dragged',
      matchMedia('(hover: hover)').matches && '.u-over:hover',
      CSS.supports('selector(:open)') && 'select:open',
    ];
    return this.#content.querySelector(uses.filter(Boolean).join()) !== null;
  }
}
