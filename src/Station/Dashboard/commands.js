// A node's command buttons, and how each command ended.
'use strict';

const Commands = (() => {
  function outcome({ command, reply }, now) {
    if (reply) return element('span', { className: reply.ok ? 'good' : 'bad' }, `${reply.ok ? '✓' : '✗'} ${reply.message}`);
    return secondsOf(command.expires) < secondsOf(now) ? element('span', { className: 'bad' }, '✗ No reply, and it has expired.') : 'Waiting for the node…';
  }

  function history(commands, now) {
    return commands.length > 0 && Views.table(['Time (UTC)', 'Command', 'Outcome'],
      commands.map(each => [Charts.utc(secondsOf(each.time)), each.command?.action ?? 'sent elsewhere', outcome(each, now)]));
  }

  /** Made once for a node and kept through updates, so that what is being typed stays. */
  function buttons(node, onSent) {
    const token = element('input', { type: 'password', id: 'token', autocomplete: 'off', value: sessionStorage.token ?? '' });
    const minutes = element('input', { type: 'number', id: 'minutes', min: 1, max: 10080, value: 60 });
    const trouble = element('span', { className: 'bad', role: 'alert' });
    const button = (text, command) => element('button', {
      id: `send-${command().action}`,
      async onclick() {
        sessionStorage.token = token.value.trim();
        trouble.textContent = await Station.command(node, command(), sessionStorage.token).then(() => '', failure => failure.message);
        onSent();
      },
    }, text);
    return element('div', { className: 'controls' },
      element('label', {}, 'Token (the station’s command-token file)', token),
      [['Scan now', 'scan'], ['Pause', 'pause'], ['Resume', 'resume'], ['Park', 'park']].map(([text, action]) => button(text, () => ({ action }))),
      element('label', {}, 'Scan every (min)', minutes),
      button('Set schedule', () => ({ action: 'schedule', interval_s: 60 * minutes.value })),
      trouble);
  }

  return { buttons, history };
})();
