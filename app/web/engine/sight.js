// What is where on the screen, through components and frames.

const shares = box =>
  [box.left / innerWidth, box.top / innerHeight, box.right / innerWidth, box.bottom / innerHeight];
const centre = box => [(box.left + box.right) / 2, (box.top + box.bottom) / 2];

const outerOf = element => element.assignedSlot ?? element.parentElement ?? element.getRootNode().host;

function* elementsOf(root = document) {
  for (const element of root.querySelectorAll("*")) {
    yield element;
    if (element.shadowRoot instanceof ShadowRoot) yield* elementsOf(element.shadowRoot);
  }
}
const is = (element, selector) => Element.prototype.matches.call(element, selector);
const matching = selector => elementsOf().filter(element => is(element, selector));

function* outwards(element) {
  for (; element; element = outerOf(element)) yield element;
}

// A link around a picture is only a line high, or has no box at all.
function boxesOf(element) {
  const wraps = element instanceof HTMLAnchorElement && element.children.length
    && /^(inline|contents)$/.test(getComputedStyle(element).display);
  const bare = wraps && ![...element.childNodes].some(node => node instanceof Text && node.data.trim());
  const inner = bare ? [...element.querySelectorAll(":scope > :not(picture), picture > img")] : [];
  return (inner.length ? inner : [element]).flatMap(part => [...part.getClientRects()]);
}

function isOnTop(element, box) {
  const root = element.getRootNode(), hit = root.elementFromPoint(...centre(box));
  // What is slotted into a component belongs to its host.
  return element.contains(hit) || Boolean(root.host?.contains(hit) && element.querySelector("slot"));
}

// The parts of an element that are on screen, with nothing over their middle.
function seen(element) {
  return boxesOf(element).map(box => ({
    left: Math.max(box.left, 0), right: Math.min(box.right, innerWidth),
    top: Math.max(box.top, 0), bottom: Math.min(box.bottom, innerHeight),
  })).filter(box => box.right - box.left > 1 && box.bottom - box.top > 1 && isOnTop(element, box));
}

// Which of its parent's frames this is, and where its own are.
function framing() {
  const frames = [...document.querySelectorAll("iframe, frame")].filter(frame => seen(frame).length);
  return {
    place: window === top ? -1 : placeAmong(parent, window),
    frames: frames.map(frame => [placeAmong(window, frame.contentWindow), shares(inside(frame))]),
  };
}

function placeAmong(outer, inner) {
  for (let place = 0; place < outer.length; place++) if (outer[place] === inner) return place;
  return -2;
}

function inside(frame) {
  const box = frame.getBoundingClientRect(), left = box.left + frame.clientLeft, top = box.top + frame.clientTop;
  return {left, top, right: left + frame.clientWidth, bottom: top + frame.clientHeight};
}
