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
