// The controls of a simulation. Each shows the node's own setting, except just after the user has moved it.

import { add, list, setText } from './dom.js';

const HOLD_MS = 1500;

export function controls(parent, refused) {
  let sending = Promise.resolve(); // one at a time, so that the last one made is the last one taken

  async function post(name, value) {
    const reply = await fetch('control', {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ name, value }),
    });
    const line = await reply.text();
    refused(reply.ok ? '' : line);
  }

  return list(
    parent,
    control => control.name,
    (_, control) => {
      const label = add(parent, 'label', '', control.label);
      const shown = add(label, 'output');
      const input = add(label, control.choices ? 'select' : 'input');
      input.id = label.htmlFor = `control-${control.name}`;
      if (control.choices) {
        for (const [value, text] of control.choices) add(input, 'option', '', text).value = value;
      } else {
        Object.assign(input, { type: 'range', min: control.least, max: control.most, step: control.step });
      }
      const show = value => setText(shown, control.choices ? '' : `${value} ${control.unit}`);
      let heldUntil = 0;
      input.addEventListener('input', () => {
        heldUntil = Infinity;
        show(input.value);
      });
      const release = () => {
        heldUntil = performance.now() + HOLD_MS;
      };
      input.addEventListener('pointerup', release);
      input.addEventListener('change', () => {
        const value = input.value;
        release();
        sending = sending.then(() => post(control.name, value)).catch(() => refused('The node did not answer.'));
      });
      return ({ value }) => {
        if (performance.now() < heldUntil) return;
        if (input.value !== String(value)) input.value = value;
        show(value);
      };
    },
  );
}
