// Retires a node from the fleet page, and brings it back. Its data stays either way.

/**
 * Asks for the token if this tab has none yet.
 * @param {string} node
 * @param {boolean} isRetired
 * @returns {Promise<string>} What went wrong, or nothing.
 */
async function setRetired(node, isRetired) {
  const token = sessionStorage.getItem('token') || prompt('Token (the station’s command-token file)')?.trim();
  if (!token) return '';
  const response = await fetch(`api/v1/nodes/${encodeURIComponent(node)}/retired`, {
    method: isRetired ? 'PUT' : 'DELETE',
    headers: { Authorization: `Bearer ${token}` },
    signal: AbortSignal.timeout(20000),
  });
  if (response.status === 401) sessionStorage.removeItem('token');
  if (!response.ok) return (await response.json()).error;
  sessionStorage.setItem('token', token);
  return '';
}

// One listener for the page, since its buttons are drawn anew whenever the fleet changes.
document.addEventListener('click', async ({ target }) => {
  if (!(target instanceof HTMLButtonElement) || !['retire', 'reinstate'].includes(target.name)) return;
  const isRetired = target.name === 'retire';
  if (isRetired && !confirm(`Retire ${target.value}? Its data stays, and it raises no more alerts.`)) return;
  const trouble = await setRetired(target.value, isRetired).catch((failure) => String(failure));
  if (trouble) alert(trouble);
  dispatchEvent(new HashChangeEvent('hashchange'));
});
