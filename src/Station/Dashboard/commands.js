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

  function last([newest], now) {
    return newest && element('p', { className: 'note' }, `${newest.command?.action ?? 'Sent elsewhere'}, ${Fleet.ago(newest.time, now)}: `, outcome(newest, now));
  }

  /** Made once for a node and kept through updates, so that what is being typed stays. */
  function buttons(node, onSent) {
    const token = element('input', { type: 'password', id: 'token', autocomplete: 'off', value: sessionStorage.token ?? '' });
    const minutes = element('input', { type: 'number', id: 'minutes', min: 1, max: 10080, value: 60 });
    const trouble = element('span', { className: 'bad', role: 'alert' });
    const tokenField = element('label', { hidden: true }, 'Token (the station’s command-token file)', token);
    let isSending = false;
    const button = (text, command) => element('button', {
      id: `send-${command().action}`,
      async onclick() {
        if (isSending) return;
        this.parentNode.append(tokenField, trouble);
        if (!tokenField.hidden) sessionStorage.token = token.value.trim();
        const askForToken = () => {
          tokenField.hidden = false;
          token.focus();
          return `Enter the station’s token, and press ${text} again.`;
        };
        if (!sessionStorage.token) return void (trouble.textContent = askForToken());
        [isSending, tokenField.hidden, trouble.textContent] = [true, true, 'Sending…'];
        trouble.textContent = await Station.command(node, command(), sessionStorage.token).then(() => '', failure =>
          failure.status === 401 ? `The token was refused. ${askForToken()}` : failure.status < 500 ? failure.message : `${text} may not have been sent (${failure.message}).`);
        isSending = false;
        onSent();
      },
    }, text);
    return {
      quick: element('div', { className: 'controls' },
        [['Scan now', 'scan'], ['Pause', 'pause'], ['Resume', 'resume'], ['Park', 'park']].map(([text, action]) => button(text, () => ({ action })))),
      schedule: element('div', { className: 'controls' },
        element('label', {}, 'Scan every (min)', minutes),
        button('Set schedule', () => ({ action: 'schedule', interval_s: 60 * minutes.value }))),
    };
  }

  return { buttons, history, last };
})();
