// The station's API, and the view that is kept in the URL.
'use strict';

const Station = {
  url(path, query = {}) {
    return `api/v1/${path}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value != null))}`;
  },

  async ask(url, request) {
    const response = await fetch(url, { signal: AbortSignal.timeout(20000), ...request });
    if (response.ok) return response.json();
    const { error } = await response.json().catch(() => ({}));
    throw Object.assign(new Error(error ?? `HTTP ${response.status}`), { status: response.status });
  },

  get: (path, query) => Station.ask(Station.url(path, query)),

  command: (node, command, token) => Station.ask(Station.url(`nodes/${node}/commands`), {
    method: 'POST',
    headers: { 'Authorization': `Bearer ${token}`, 'Content-Type': 'application/json' },
    body: JSON.stringify(command),
  }),
};

const View = {
  read: () => Object.fromEntries(new URLSearchParams(location.hash.slice(1))),
  link: view => '#' + new URLSearchParams(Object.entries(view).filter(([, value]) => value != null)),
  change(changes) { location.hash = View.link({ ...View.read(), ...changes }); },
};

const secondsOf = time => Date.parse(time) / 1000;
