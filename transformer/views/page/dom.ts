// The part of the DOM that the page uses. TypeScript's own library would declare its globals for the whole compiler.

export interface PageEvent {
  readonly target: Element;
  readonly key: string;
  readonly altKey: boolean;
  readonly ctrlKey: boolean;
  readonly metaKey: boolean;
  readonly buttons: number;
  readonly movementX: number;
  readonly movementY: number;
  readonly deltaY: number;
  preventDefault(): void;
}

export interface Element {
  readonly id: string;
  readonly clientWidth: number;
  readonly clientHeight: number;
  readonly classList: { toggle(name: string, on: boolean): void };
  textContent: string;
  value: string;
  hidden: boolean;
  disabled: boolean;
  scrollLeft: number;
  scrollTop: number;
  append(child: Element | string): void;
  replaceChildren(...children: (Element | string)[]): void;
  setAttribute(name: string, value: string): void;
  removeAttribute(name: string): void;
  addEventListener(type: string, listener: (event: PageEvent) => void, options?: { passive: boolean }): void;
  scrollIntoView(options: { block: 'nearest' }): void;
  focus(): void;
}

declare const document: Pick<Element, 'addEventListener'> & {
  title: string;
  getElementById(id: string): Element;
  createElementNS(namespace: string, tag: string): Element;
};

/** A string becomes a text node, never markup. */
type Children = readonly (Element | string | false | null | undefined)[];
type Attributes = Readonly<Record<string, string | number>>;

function create(namespace: string, tag: string, attributes: Attributes, children: Children): Element {
  const element = document.createElementNS(namespace, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html(tag: string, attributes: Attributes = {}, children: Children = []): Element {
  return create('http://www.w3.org/1999/xhtml', tag, attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, children: Children = []): Element {
  return create('http://www.w3.org/2000/svg', tag, attributes, children);
}

export function byId(id: string): Element {
  return document.getElementById(id);
}

export function onClick(element: Element, listener: () => void): Element {
  element.addEventListener('click', listener);
  return element;
}

export function onKey(listener: (event: PageEvent) => void): void {
  document.addEventListener('keydown', listener);
}

export function setTitle(title: string): void {
  document.title = title;
}
