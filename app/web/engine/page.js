// Runs in every frame, in a world of its own: the page can neither see nor call it. wire.py has the same limits.
var stillvoice = (() => {
  const MOST_TARGETS = 1500, MOST_AREAS = 4, MOST_OPTIONS = 300, LONGEST_VALUE = 5000;
  const MOST_PASSAGES = 500, LONGEST_PASSAGE = 3000;
  const ROLES = "button link checkbox radio switch tab menuitem option".split(" ").map(role => `[role=${role}]`);
  const CONTROLS = `a[href], button, input, select, textarea, summary, label, [contenteditable], [onclick], ${ROLES}`;
  const INPUT_KINDS = {
    text: "text", search: "text", checkbox: "check", radio: "check",
    submit: "button", button: "button", reset: "button", image: "button", file: null, color: null, hidden: null,
  };
  const TYPED_INTO = ["text", "search", "password", "email", "url", "tel", "textarea"];
  const SCREENFUL = 0.8;
  // A password stays one when the page is told to show it.
  const secrets = new WeakSet();
  let found = [], passages = [], mayPlay = false;

  const cut = (text, length) => String(text ?? "").slice(0, length).toWellFormed();
  const line = text => cut(String(text ?? "").replace(/\s+/g, " ").trim(), 80);
  const shares = box =>
    [box.left / innerWidth, box.top / innerHeight, box.right / innerWidth, box.bottom / innerHeight];
  const centre = box => [(box.left + box.right) / 2, (box.top + box.bottom) / 2];

  function* matching(selector, root = document) {
    for (const element of root.querySelectorAll("*")) {
      if (Element.prototype.matches.call(element, selector)) yield element;
      if (element.shadowRoot instanceof ShadowRoot) yield* matching(selector, element.shadowRoot);
    }
  }

  // The parts of an element that are on screen, with nothing over their middle.
  function seen(element) {
    return [...element.getClientRects()].map(box => ({
      left: Math.max(box.left, 0), right: Math.min(box.right, innerWidth),
      top: Math.max(box.top, 0), bottom: Math.min(box.bottom, innerHeight),
    })).filter(box => box.right - box.left > 1 && box.bottom - box.top > 1
      && element.contains(element.getRootNode().elementFromPoint(...centre(box))));
  }

  function kindOf(element) {
    if (element.matches(":disabled") || element.readOnly || element.ariaDisabled === "true") return null;
    if (element instanceof HTMLSelectElement) return "list";
    if (element instanceof HTMLInputElement) {
      if (/password|cc-number|cc-csc|one-time-code/.test(element.type + element.autocomplete)) secrets.add(element);
      if (secrets.has(element)) return "secret";
      if (element.type === "text" && /username|email/.test(element.autocomplete)) return "literal";
      return element.type in INPUT_KINDS ? INPUT_KINDS[element.type] : "literal";
    }
    if (element instanceof HTMLTextAreaElement || element.isContentEditable) return "text";
    if (element instanceof HTMLAnchorElement && !/^(#?$|javascript:)/i.test(element.getAttribute("href") ?? "")) {
      return /^https?:$/.test(element.protocol) ? "link" : null;
    }
    return element.ariaChecked === null ? "button" : "check";
  }

  function nameOf(element, kind) {
    const label = element.labels?.[0], pressed = ["link", "button", "check"].includes(kind);
    const ownWords = label && [...label.childNodes].map(node => node.contains(element) ? "" : node.textContent);
    return [
      element.ariaLabel, ownWords?.join(" "), pressed && element.innerText, kind === "button" && element.value,
      element.placeholder, element.title, element.alt, element.querySelector("img[alt]")?.alt, element.name,
    ].map(name => typeof name === "string" ? line(name) : "").find(Boolean) ?? "";
  }

  const optionsOf = list => [...list.options].filter(option => !option.disabled).slice(0, MOST_OPTIONS);
  const valueOf = field => field.isContentEditable ? field.innerText : field.value;

  function describe(element, kind) {
    const target = {kind, name: nameOf(element, kind), areas: []};
    if (kind === "link") target.address = cut(element.href, 500);
    if (kind === "check") target.checked = element.checked === true || element.ariaChecked === "true";
    if (kind === "list") target.options = optionsOf(element).map(option => line(option.label));
    if (kind === "list") target.value = line(element.selectedOptions[0]?.label);
    if (kind === "text" || kind === "literal") target.value = cut(valueOf(element), LONGEST_VALUE);
    return target;
  }

  function find() {
    const merged = new Map();
    for (const shown of matching(CONTROLS)) {
      // A check box is often hidden, and its label drawn in its place.
      const element = shown instanceof HTMLLabelElement ? shown.control : shown;
      const kind = element && !(element instanceof HTMLFormElement) && kindOf(element);
      if (!kind || (element !== shown && kind !== "check")) continue;
      // Filling it in would cut its end off.
      if ((kind === "text" || kind === "literal") && valueOf(element).length > LONGEST_VALUE) continue;
      const boxes = seen(shown), key = kind === "link" ? element.href : element;
      if (!boxes.length) continue;
      if (!merged.has(key)) {
        const options = kind === "list" && optionsOf(element);
        merged.set(key, {element, shown, key, options, target: describe(element, kind)});
      }
      const target = merged.get(key).target;
      target.name ||= nameOf(element, kind);
      target.areas = [...target.areas, ...boxes.map(shares)].slice(0, MOST_AREAS);
      if (merged.size === MOST_TARGETS) break;
    }
    found = [...merged.values()];
    const frames = [...document.querySelectorAll("iframe, frame")].filter(frame => seen(frame).length);
    return {
      targets: found.map(entry => entry.target),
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

  // What was offered under this number, unless the page has taken it away or made something else of it.
  function still(number) {
    const entry = found[number];
    const same = entry?.element.isConnected && kindOf(entry.element) === entry.target.kind;
    return same && (entry.target.kind !== "link" || entry.element.href === entry.key) ? entry : null;
  }

  function aim(number) {
    const entry = still(number), box = entry && seen(entry.shown)[0];
    return box ? [centre(box)[0] / innerWidth, centre(box)[1] / innerHeight] : null;
  }

  function announce(element, ...events) {
    for (const event of events) element.dispatchEvent(new Event(event, {bubbles: true, composed: true}));
    return true;
  }

  function fill(number, text) {
    const field = still(number)?.element;
    if (!field) return false;
    field.focus();
    const focused = field.getRootNode().activeElement === field;
    if (focused && (field.isContentEditable || TYPED_INTO.includes(field.type))) {
      // As if typed, which is all that some pages notice.
      document.execCommand("selectAll");
      document.execCommand(text ? "insertText" : "delete", false, text);
      return announce(field, "change");
    }
    field.value = text;
    return announce(field, "input", "change");
  }

  function choose(number, place) {
    const entry = still(number), option = entry?.options[place];
    if (!option?.isConnected) return false;
    option.selected = !(entry.element.multiple && option.selected);
    return announce(entry.element, "input", "change");
  }

  // Moves whatever is in the middle of the screen and can still move that way. Sideways, it goes round.
  function scroll(right, down) {
    const page = document.scrollingElement ?? document.documentElement, around = [];
    let inner = document.elementFromPoint(innerWidth / 2, innerHeight / 2);
    for (; inner && inner !== page; inner = inner.parentElement) {
      if (/auto|scroll/.test(getComputedStyle(inner).overflow)) around.push(inner);
    }
    for (const element of [...around, page]) {
      const {scrollLeft, scrollTop} = element;
      const width = Math.min(element.clientWidth, innerWidth), height = Math.min(element.clientHeight, innerHeight);
      element.scrollBy({left: right * SCREENFUL * width, top: down * SCREENFUL * height, behavior: "instant"});
      if (right && element.scrollLeft === scrollLeft) element.scrollTo({left: 0, behavior: "instant"});
      if (element.scrollLeft !== scrollLeft || element.scrollTop !== scrollTop) return;
    }
  }

  function blockOf(element) {
    while (element.parentElement && /^(inline|contents)/.test(getComputedStyle(element).display)) {
      element = element.parentElement;
    }
    return element;
  }

  // The words from the top of the screen on, a paragraph at a time, without menus and fields.
  function read() {
    const main = document.querySelector("main, [role=main]") ?? document.body;
    const nodes = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
    passages = [];
    while (nodes.nextNode() && passages.length < MOST_PASSAGES) {
      const {parentElement, data} = nodes.currentNode, last = passages.at(-1);
      if (parentElement.closest("nav, textarea, select, [aria-hidden=true]")) continue;
      if (!parentElement.checkVisibility({visibilityProperty: true})) continue;
      const block = blockOf(parentElement), gap = nodes.currentNode.previousSibling?.nodeName === "BR" ? " " : "";
      if (last?.block === block) last.text += gap + data;
      else if (data.trim() && block.getBoundingClientRect().bottom > 0) passages.push({block, text: data});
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

  return {find, aim, fill, choose, scroll, read, reveal, videoSize, isPlaying, play, pause};
})();
