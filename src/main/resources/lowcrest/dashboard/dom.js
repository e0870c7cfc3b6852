// The only ways in which the page makes elements and sets text. Nothing from the node is ever read as markup.

export function add(parent, tag, className = '', text = '') {
  const element = parent.appendChild(document.createElement(tag));
  if (className) element.className = className;
  element.textContent = text;
  return element;
}

/** Text that has not changed is left alone, which spares the browser a layout and keeps a selection. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Keeps one child for each item: `make` builds a child and returns what updates it. They are rebuilt only when the keys change. */
export function list(parent, keyOf, make) {
  let keys;
  let updates = [];
  return items => {
    const now = JSON.stringify(items.map(keyOf));
    if (now !== keys) {
      keys = now;
      parent.replaceChildren();
      updates = items.map(item => make(parent, item));
    }
    for (const [n, item] of items.entries()) updates[n](item);
  };
}
