// The layout of a node's page: its snow, commands and state on the first screen, and the rest in tabs.

import { flagKey } from './flag-key.mjs';
import { fill, Panel } from './panel.mjs';

/** @typedef {import('./panel.mjs').Part} Part */

const TABS = { snow: 'Snow', radar: 'Radar', health: 'Health', events: 'Events', settings: 'Settings' };

/**
 * A node that measures no snow opens at its σ⁰.
 * @param {Record<string, string>} view
 * @param {Snow} snow
 */
export function tabOf(view, snow) {
  if (Object.hasOwn(TABS, view.tab)) return view.tab;
  return Object.values(snow).some((reading) => reading?.band != null) ? 'snow' : 'radar';
}

export class NodeFrame {
  #snow = element('div', { className: 'snow' });
  #state = element('div', { className: 'state' });
  #outcome = new Panel();
  #tabs = element('nav', { className: 'tabs', ariaLabel: 'More about this node' });
  #body = element('div', { className: 'grid' });
  #settings;
  #tab = '';
  /** @type {Panel[]} */
  #panels = [];

  /**
   * @param {string} node
   * @param {{ quick: HTMLElement, schedule: HTMLElement }} commands Kept through updates, so that what is being typed stays.
   */
  constructor(node, commands) {
    this.node = node;
    this.#settings = [
      Object.assign(element('node-settings', { className: 'card wide' }), { node }),
      element('div', { className: 'card wide' }, commands.schedule),
    ];
    const actions = element('div', { className: 'actions' }, commands.quick, this.#outcome.element);
    const lead = element('div', { className: 'lead' }, element('h1', {}, node), this.#snow, actions, this.#state);
    this.element = element('div', {}, lead, this.#tabs, this.#body);
    this.element.append(flagKey(this.element));
  }

  /**
   * @param {Child} snow
   * @param {Child[]} state
   * @param {Part} outcome Of the last command.
   * @param {unknown} version
   */
  showLead(snow, state, outcome, version) {
    fill(this.#snow, [snow]);
    fill(this.#state, state);
    this.#outcome.update(outcome, this.node, version);
  }

  /**
   * @param {string} tab
   * @param {Record<string, string>} view
   * @param {Part[]} parts
   * @param {unknown} version
   */
  showTab(tab, view, parts, version) {
    const links = Object.entries(TABS).map(([key, name]) =>
      element('a', { id: `tab-${key}`, href: View.link({ ...view, tab: key }), ariaCurrent: key === tab ? 'page' : null }, name),
    );
    fill(this.#tabs, links);
    if (tab !== this.#tab) {
      [this.#tab, this.#panels] = [tab, parts.map(() => new Panel())];
      this.#body.replaceChildren(...(tab === 'settings' ? this.#settings : []), ...this.#panels.map((panel) => panel.element));
    }
    for (const [index, part] of parts.entries()) this.#panels[index].update(part, View.link(view), version);
  }
}
