/**
 * A figure that is drawn again and again. Its elements are changed in place, because a browser lets thousands of
 * discarded ones pile up for minutes before it frees them.
 */
import { html } from 'lit-html';
import { ref } from 'lit-html/directives/ref.js';
import type { View } from './parts.js';

/** An SVG element or a text, as plain data. */
export type Shape = string | { name: string; attributes: Record<string, string>; children: Shape[] };

const SVG = 'http://www.w3.org/2000/svg';

const created = (shape: Shape): ChildNode =>
  typeof shape === 'string' ? document.createTextNode(shape) : document.createElementNS(SVG, shape.name);

function update(node: Node, shape: Shape): void {
  if (typeof shape === 'string') {
    if (node.nodeValue !== shape) node.nodeValue = shape;
    return;
  }
  const element = node as Element;
  for (const name of element.getAttributeNames())
    if (!(name in shape.attributes)) element.removeAttribute(name);
  for (const [name, value] of Object.entries(shape.attributes))
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  updateChildren(element, shape.children);
}

function updateChildren(parent: Element, shapes: readonly Shape[]): void {
  let node = parent.firstChild;
  for (const shape of shapes) {
    if (node?.nodeName !== (typeof shape === 'string' ? '#text' : shape.name)) {
      const other = parent.insertBefore(created(shape), node);
      node?.remove();
      node = other;
    }
    update(node, shape);
    node = node.nextSibling;
  }
  while (parent.childNodes.length > shapes.length) parent.lastChild!.remove();
}

const shown = new WeakMap<Element, Shape | undefined>();

export function drawingView(svg: Shape | undefined, label: string): View {
  function draw(frame: Element | undefined): void {
    if (!frame || shown.get(frame) === svg) return;
    shown.set(frame, svg);
    updateChildren(frame, svg ? [svg] : []);
  }
  return html`<div class="picture" role="img" aria-label=${label} ${ref(draw)}></div>`;
}
