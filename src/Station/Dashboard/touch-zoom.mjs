// Lets a finger drag across a chart to zoom, as a mouse does. uPlot listens only to the mouse.

// Less than this is a tap, which reads a value.
const LEAST_DRAG_PX = 12;

document.addEventListener('pointerdown', (down) => {
  const area = down.target instanceof Element ? down.target.closest('.u-over') : null;
  /** @type {Plot | undefined} */
  const plot = Reflect.get(area?.closest('[role=img]') ?? {}, 'plot');
  if (down.pointerType !== 'touch' || !down.isPrimary || !(area instanceof HTMLElement) || !plot?.cursor.drag.x) return;

  const { left, width, height } = area.getBoundingClientRect();
  const drag = new AbortController();
  /** @param {PointerEvent} event */
  const follow = (event) => {
    if (event.pointerId !== down.pointerId) return;
    const [from, to] = [down, event].map(({ clientX }) => Math.min(Math.max(clientX - left, 0), width)).sort((a, b) => a - b);

    // The browser cancels a drag that turns out to be a scroll or a pinch.
    const isZoom = event.type !== 'pointercancel' && to - from >= LEAST_DRAG_PX;
    plot.setSelect({ left: from, width: isZoom ? to - from : 0, top: 0, height }, isZoom && event.type === 'pointerup');
    if (event.type === 'pointermove') return;
    area.classList.remove('dragged');
    drag.abort();
  };
  area.classList.add('dragged');
  for (const type of /** @type {const} */ (['pointermove', 'pointerup', 'pointercancel'])) {
    area.addEventListener(type, follow, { signal: drag.signal });
  }
});
