export type Child = Node | string | false | undefined;

/** An element. Strings become text nodes, so nothing from the config is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function span(className: string, ...children: Child[]): HTMLElement {
  return element('span', className, ...children);
}

export function link(className: string, text: string, onClick: () => void): HTMLElement {
  const button = element('button', `link ${className}`, text);
  button.addEventListener('click', onClick);
  return button;
}

export function byId<Element extends HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

/** Text with each occurrence of `query`, which is in lower case, marked. */
export function marked(text: string, query: string): Child[] {
  const at = query ? text.toLowerCase().indexOf(query) : -1;
  if (at < 0) return [text];
  return [
    text.slice(0, at),
    element('mark', '', text.slice(at, at + query.length)),
    ...marked(text.slice(at + query.length), query),
  ];
}

/** How many cards are made at a time. */
const BATCH = 100;

export function inBatches<Item>(
  items: readonly Item[],
  render: (item: Item, index: number) => HTMLElement,
  start = 0,
): HTMLElement[] {
  const cards = items.slice(start, start + BATCH).map((item, offset) => render(item, start + offset));
  const rest = items.length - start - BATCH;
  if (rest <= 0) return cards;
  const more: HTMLElement = link('more', `Show more (${rest} left)`, () =>
    more.replaceWith(...inBatches(items, render, start + BATCH)),
  );
  return [...cards, more];
}
