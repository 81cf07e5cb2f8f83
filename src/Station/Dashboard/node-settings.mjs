// <node-settings>: the schedule, next scan and settings in force of the node in its `node` property. It keeps itself current.

/**
 * @typedef {object} Plan
 * @property {string} [state]
 * @property {string} [schedule]
 * @property {string} [next_scan_time]
 * @property {string} [settings_source]
 * @property {string} [settings]
 */

const POLL_MS = 5000;

/** @type {Record<string, string>} */
const SOURCES = { file: 'the node’s own file', sent: 'sent from afar', on_trial: 'sent from afar, on trial until a scan works' };

/**
 * @param {string} tag
 * @param {...(Node | string)} children Text stays text.
 */
function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @param {Plan} plan */
function nextScan(plan) {
  if (plan.state === 'paused') return 'none until a resume';
  if (plan.state === 'holding') return 'none until supply and temperature allow';
  return plan.next_scan_time ? `${plan.next_scan_time.slice(0, 19).replace('T', ' ')} UTC` : 'none planned';
}

class NodeSettings extends HTMLElement {
  #facts = Object.assign(make('dl'), { className: 'facts' });
  #text = make('pre');
  #timer = 0;
  #shown = '';

  connectedCallback() {
    this.replaceChildren(this.#facts, make('details', make('summary', 'Settings in force'), this.#text));
    this.#refresh();
  }

  disconnectedCallback() {
    clearTimeout(this.#timer);
  }

  async #refresh() {
    try {
      const url = `api/v1/nodes/${encodeURIComponent(String(Reflect.get(this, 'node')))}/settings`;
      const response = await fetch(url, { signal: AbortSignal.timeout(20000) });
      if (!response.ok) throw new Error(response.statusText);
      this.#show(await response.json());
    } catch {
      this.#shown = '';
      this.#list([['Schedule', 'unknown: the station does not answer']]);
    }
    clearTimeout(this.#timer);
    if (this.isConnected) this.#timer = setTimeout(() => this.#refresh(), POLL_MS);
  }

  /** @param {Plan} plan */
  #show(plan) {
    const facts = [
      ['Schedule', plan.schedule ?? 'not reported'],
      ['Next scan', plan.state ? nextScan(plan) : 'not reported'],
      ['Settings', SOURCES[plan.settings_source ?? ''] ?? 'not reported'],
    ];

    // Redrawing would drop a selection that is being copied.
    const shown = JSON.stringify([facts, plan.settings]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    this.#list(facts);
    this.#text.textContent = plan.settings ?? 'The node has not reported them.';
  }

  /** @param {string[][]} facts */
  #list(facts) {
    this.#facts.replaceChildren(...facts.map(([name, value]) => make('div', make('dt', name), make('dd', value))));
  }
}

customElements.define('node-settings', NodeSettings);
