// Finding links, buttons and fields, and using them. wire.py has the same limits.

const MOST_TARGETS = 1500, MOST_AREAS = 4, MOST_OPTIONS = 300, LONGEST_VALUE = 5000;
const ROLES = "button link checkbox radio switch tab menuitem option".split(" ").map(role => `[role=${role}]`);
const CONTROLS = `a[href], button, input, select, textarea, summary, label, [contenteditable], [onclick], ${ROLES}`;
const INPUT_KINDS = {
  text: "text", search: "text", checkbox: "check", radio: "check",
  submit: "button", button: "button", reset: "button", image: "button", file: null, color: null, hidden: null,
};
const TYPED_INTO = ["text", "search", "password", "email", "url", "tel", "textarea"];
// A password stays one when the page is told to show it.
const secrets = new WeakSet();
let found = [];

const cut = (text, length) => String(text ?? "").slice(0, length).toWellFormed();
const line = text => cut(String(text ?? "").replace(/\s+/g, " ").trim(), 80);

// Many buttons are plain elements with a script, and only the pointer's hand gives them away.
function isControl(element) {
  if (is(element, CONTROLS)) return true;
  const hasHand = one => one && getComputedStyle(one).cursor === "pointer";
  return hasHand(element) && !hasHand(outerOf(element)) && !outwards(element).some(outer => is(outer, CONTROLS))
    && !(element.shadowRoot ?? element).querySelector(CONTROLS);
}

function kindOf(element) {
  if (element.matches(":disabled") || element.ariaDisabled === "true") return null;
  // Such a field often opens a calendar, or unlocks, when it is clicked.
  if (element.readOnly) return element instanceof HTMLInputElement ? "button" : null;
  if (element instanceof HTMLSelectElement) return "list";
  if (element instanceof HTMLInputElement) {
    if (/password|cc-number|cc-csc|one-time-code/.test(element.type + element.autocomplete)) secrets.add(element);
    if (getComputedStyle(element).webkitTextSecurity !== "none") secrets.add(element);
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
    element.ariaLabelledByElements?.map(named => named.textContent).join(" "), element.ariaLabel,
    ownWords?.join(" "), pressed && element.innerText, kind === "button" && !element.readOnly && element.value,
    pressed && element.querySelector("slot") && element.getRootNode().host?.innerText,
    element.placeholder, element.title, element.alt, element.querySelector("img[alt]")?.alt,
    element.querySelector("svg title")?.textContent, element.name,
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

function survey() {
  const merged = new Map();
  for (const shown of elementsOf().filter(isControl)) {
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
  return [...merged.values()];
}

function find() {
  found = survey();
  return {targets: found.map(entry => entry.target), ...framing()};
}

// What was offered under this number. A page that keeps redrawing itself may have put its double in its place.
function still(number) {
  const entry = found[number];
  if (!entry) return null;
  const {element, key, target: {kind, name, options}} = entry;
  if (element.isConnected) {
    const isSame = kind === "link" ? element.href === key : kind !== "button" || nameOf(element, kind) === name;
    return isSame && kindOf(element) === kind ? entry : null;
  }
  const isLike = other => other.target.kind === kind && (kind === "link" ? other.key === key
    : name && other.target.name === name && String(other.target.options) === String(options));
  const doubles = survey().filter(isLike);
  return doubles.length === 1 && found.filter(isLike).length === 1 ? doubles[0] : null;
}

function aim(number) {
  const entry = still(number), box = entry && seen(entry.shown)[0];
  return box ? [centre(box)[0] / innerWidth, centre(box)[1] / innerHeight] : null;
}

function announce(element, ...events) {
  for (const event of events) element.dispatchEvent(new Event(event, {bubbles: true, composed: true}));
  return true;
}

// Answers with news for the aid.
function fill(number, text) {
  const field = still(number)?.element;
  if (!field) return "changed";
  if (field.maxLength >= 0 && text.length > field.maxLength) return "too_long";
  field.focus();
  const focused = field.getRootNode().activeElement === field;
  if (focused && (field.isContentEditable || TYPED_INTO.includes(field.type))) {
    // As if typed, which is all that some pages notice.
    document.execCommand("selectAll");
    document.execCommand(text ? "insertText" : "delete", false, text);
    announce(field, "change");
    return "filled";
  }
  const before = field.value;
  field.value = text;
  // A number, a date or a time in another form is dropped without a word.
  if (text && !field.value) {
    field.value = before;
    return "unfit";
  }
  announce(field, "input", "change");
  return "filled";
}

function choose(number, place) {
  const entry = still(number), option = entry?.options[place];
  if (!option?.isConnected) return false;
  option.selected = !(entry.element.multiple && option.selected);
  return announce(entry.element, "input", "change");
}

// On its way from a new tab to this one, a form would lose what it sends.
addEventListener("submit", ({target: form}) => {
  if (form.getAttribute("target") === "_blank") form.setAttribute("target", "_top");
}, true);
