// Scrolling, reading aloud and video. wire.py has the same limits.

const MOST_PASSAGES = 500, LONGEST_PASSAGE = 3000;
const SCREENFUL = 0.8, LEAST_UNCOVERED = 0.3, ROWS = 40;
let passages = [], mayPlay = false;

const wholePage = () => document.scrollingElement ?? document.documentElement;
const extent = pane => [Math.min(pane.clientWidth, innerWidth), Math.min(pane.clientHeight, innerHeight)];
const styleOf = pane => getComputedStyle(pane === wholePage() ? document.body ?? pane : pane);

function canMove(pane, right, down) {
  const style = styleOf(pane), room = pane.scrollHeight - pane.clientHeight;
  if (pane !== wholePage() && !/auto|scroll/.test(right ? style.overflowX : style.overflowY)) return false;
  if (right) return pane.scrollWidth - pane.clientWidth > 1;
  // A chat is scrolled from its foot.
  const above = pane.scrollTop + (style.flexDirection === "column-reverse" && pane !== wholePage() ? room : 0);
  return (down > 0 ? room - above : above) > 1;
}

function elementAt(x, y) {
  let element = document.elementFromPoint(x, y), inner;
  while ((inner = element?.shadowRoot?.elementFromPoint?.(x, y)) && inner !== element) element = inner;
  return element;
}

// What can still move that way: in the middle of the screen, else the page, else the largest pane in sight.
function paneFor(right, down) {
  const moves = pane => canMove(pane, right, down), size = pane => extent(pane)[0] * extent(pane)[1];
  return [...outwards(elementAt(innerWidth / 2, innerHeight / 2)), wholePage()].find(moves)
    ?? [...elementsOf()].filter(pane => moves(pane) && seen(pane).length).sort((a, b) => size(b) - size(a))[0];
}

const canScroll = (right, down) => ({moves: Boolean(paneFor(right, down)), ...framing()});

// The share of the height that no header or banner covers, since what is under those has not been read.
function uncovered(pane) {
  const stays = element => !element.contains(pane) && /fixed|sticky/.test(getComputedStyle(element).position);
  const rows = Array.from({length: ROWS}, (_, row) => elementAt(innerWidth / 2, (row + 0.5) / ROWS * innerHeight));
  return Math.max(LEAST_UNCOVERED, rows.filter(element => !outwards(element).some(stays)).length / ROWS);
}

// Sideways, it goes the way of the writing, and then round.
function scroll(right, down) {
  const pane = paneFor(right, down);
  if (!pane) return;
  const [width, height] = extent(pane), {scrollLeft} = pane, onward = styleOf(pane).direction === "rtl" ? -1 : 1;
  const left = right * onward * SCREENFUL * width, top = down * SCREENFUL * uncovered(pane) * height;
  pane.scrollBy({left, top, behavior: "instant"});
  if (right && pane.scrollLeft === scrollLeft) pane.scrollTo({left: 0, behavior: "instant"});
}

function blockOf(element) {
  return outwards(element).find(outer => !/^(inline|contents)/.test(getComputedStyle(outer).display)) ?? element;
}

// Each run of text that is drawn, with the element around it, without menus and fields.
function* textsOf(element) {
  const style = getComputedStyle(element);
  if (is(element, "nav, textarea, select, [aria-hidden=true]")) return;
  if (style.display !== "contents" && !element.checkVisibility()) return;
  const slotted = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
  for (const node of slotted.length ? slotted : (element.shadowRoot ?? element).childNodes) {
    if (node instanceof HTMLBRElement) yield [element, " "];
    else if (node instanceof Element) yield* textsOf(node);
    else if (node instanceof Text && style.visibility === "visible") yield [element, node.data];
  }
}

// The words from the top of the screen on, a paragraph at a time.
function read() {
  passages = [];
  for (const [element, text] of textsOf(document.querySelector("main:not([hidden]), [role=main]") ?? document.body)) {
    const block = blockOf(element), last = passages.at(-1);
    if (last?.block === block) last.text += text;
    else if (text.trim() && block.getBoundingClientRect().bottom > 0) passages.push({block, text});
    if (passages.length > MOST_PASSAGES) break;
  }
  const pieces = new RegExp(`\\S.{0,${LONGEST_PASSAGE - 2}}(?= |$)`, "g");
  passages = passages.flatMap(({block, text}) =>
    (text.replace(/\s+/g, " ").match(pieces) ?? []).map(piece => ({block, text: piece.toWellFormed()}))
  ).slice(0, MOST_PASSAGES);
  return passages.map(passage => passage.text);
}

const reveal = number => passages[number]?.block.scrollIntoView({block: "nearest", behavior: "instant"});

function sizeOf(media) {
  const box = media.getBoundingClientRect(), inSight = box.bottom > 0 && box.top < innerHeight;
  return 1 + inSight * box.width * box.height;
}
const largest = () => [...matching("video, audio")].sort((one, other) => sizeOf(other) - sizeOf(one))[0];
const videoSize = () => largest() ? sizeOf(largest()) : 0;
const isPlaying = () => [...document.querySelectorAll("video, audio")].some(media => !media.paused);

function play() {
  mayPlay = true;
  largest()?.play().catch(() => {});
}

function pause() {
  mayPlay = false;
  for (const media of matching("video, audio")) media.pause();
}

// Nothing plays until the person asks for it, with Play or with the page's own button.
addEventListener("play", event => {
  mayPlay ||= navigator.userActivation.isActive;
  if (!mayPlay) event.target.pause?.();
}, true);
