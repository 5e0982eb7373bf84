"""WhatsApp's exported chats.

Android writes `31/12/23, 21:05 - Anna: text` and iOS `[31/12/23, 21:05:09] Anna: text`, in the phone's date style.
"""

import re
from collections.abc import Iterator

from app.writing.cleaning import INVISIBLE

MARK = "[\u200e\u200f\u202a-\u202e\ufeff]{0,3}"
SPACE = "[ \xa0\u202f]"
DATE = rf"\d{{1,4}}{MARK}[./-] ?\d{{1,2}}{MARK}[./-] ?\d{{1,4}}\.?"
# Around the time stand words such as "p. m.", "klo" or "in the evening".
TIME = rf"(?:[^\W\d]{{1,6}}{SPACE}?)?\d{{1,2}}[:.]\d\d(?:[:.]\d\d)?(?:{SPACE}?(?:[^\W\d]|[. \xa0\u202f]){{1,16}}?)??"
BETWEEN = rf"[,\u060c]?{SPACE}{{1,2}}{MARK}"
STAMP = rf"(?:{DATE}{BETWEEN}{TIME}|{TIME}{BETWEEN}{DATE})"
LAYOUTS = (
    re.compile(rf"^[ \t]{{0,8}}{MARK}\[{MARK}{STAMP}{MARK}\]{SPACE}(?:- )?", re.MULTILINE),
    re.compile(rf"^[ \t]{{0,8}}{MARK}{STAMP}{MARK}{SPACE}[-–]{SPACE}", re.MULTILINE),
    re.compile(rf"^{MARK}{STAMP}: ", re.MULTILINE),  # iOS until 2017
)
SENDER = re.compile(r"([^\n]{1,100}?):(?:[ \xa0]|$)", re.MULTILINE)
# Messages copied from another chat keep their stamp, often without the year.
SHORT_DATE = r"\d{1,4}[./-]\d{1,2}(?:[./-]\d{1,4})?\.?"
PASTED = re.compile(
    rf"\[{MARK}(?:{SHORT_DATE}{BETWEEN}{TIME}|{TIME}{BETWEEN}{SHORT_DATE})\] [^\n:]{{1,100}}:"
    rf"|^{MARK}{STAMP}{SPACE}[-–] [^\n:]{{1,100}}: ",
    re.MULTILINE,
)
# A notice has no sender, but one that quotes a group's name can have a colon.
NOTICE = re.compile(
    r"end-to-end|\b(?:changed (?:the|this|their|your)|created (?:the )?(?:group|community)|added you|pinned a"
    r"|security code|ha(?:i|nno)? (?:cambiato|modificato|creato|aggiunto|rimosso|fissato)|codice di sicurezza)\b"
    r'|^[^"“]* ["“][^"”]*$',
    re.IGNORECASE,
)
EDITED = re.compile("\u200e?<(?:This message was edited|Questo messaggio è stato modificato)>")
ATTACHMENT = re.compile(r"\u200e?([^\n]+\.\w{2,5}) \((?:file attached|file allegato)\)(?:\n\1)?")
PLACEHOLDER = re.compile(r"\A<[^\W\d][^<>\n]{3,200}>$|<(?:attached|allegato): [^<>\n]{1,200}>", re.MULTILINE)
NOT_WRITTEN = re.compile(
    r"(?:null|this message was deleted|you deleted this message|questo messaggio è stato eliminato"
    r"|hai eliminato questo messaggio|messaggio eliminato|(?:waiting for this|in attesa d\w+ (?:questo )?)\s?messag.*"
    r"|(?:missed )?(?:group )?(?:voice|video) call(?:[,.] (?:\d|no answer|tap to|answered on).*)?"
    r"|(?:chiamata vocale|videochiamata)(?: di gruppo)?(?: persa)?(?:[,.] (?:\d|nessuna risposta|tocca per).*)?"
    r"|(?:view once )?(?:image|photo|video|video note|audio|voice message|sticker|gif|contact card) omitted"
    r"|(?:immagine|video|audio|sticker|gif|scheda contatto) (?:omess|non inclus|esclus)[oa]"
    r"|.*\b(?:document omitted|documento omesso)"
    r"|live location shared|posizione in tempo reale condivisa|(?:.*\n)?(?:location|posizione): https?://.*"
    r"|(?-i:POLL|SONDAGGIO|EVENT|EVENTO):.*|\[(?:forwarded|inoltrato)\].*"
    r"|(?:messages and calls are|i messaggi e le chiamate sono) [^.]*end-to-end.*)\.?",
    re.IGNORECASE | re.DOTALL,
)
FILE_NAME = re.compile(r"[^\n]+\.\w{2,5}(?: • [^\n]*)?\s?")
MENTION = re.compile(r"@\u2068[^\u2068\u2069\n]*\u2069|@\d{6,}")
LOOK_AHEAD = 20_000
MOST_LINES_ABOVE = 10


def chat_layout(text: str) -> re.Pattern[str] | None:
    """The stamp that begins each message, or None if this is no chat: a diary has dates too, but no senders."""
    opening = text[:LOOK_AHEAD].lstrip()
    found: list[tuple[int, re.Pattern[str]]] = []
    for layout in LAYOUTS:
        stamps = list(layout.finditer(opening))
        if not stamps or opening.count("\n", 0, stamps[0].start()) > MOST_LINES_ABOVE:
            continue
        with_sender = sum(bool(SENDER.match(opening, stamp.end())) for stamp in stamps)
        if with_sender * 2 > len(stamps) or "end-to-end" in opening:
            found.append((stamps[0].start(), layout))
    return min(found, key=lambda candidate: candidate[0])[1] if found else None


def chat_entries(text: str, layout: re.Pattern[str]) -> list[str]:
    """What follows each stamp: messages with their sender, and notices."""
    return layout.split(text)[1:]


def chat_messages(entries: list[str]) -> Iterator[tuple[str, str]]:
    authors: dict[str, str] = {}
    for entry in entries:
        sender = SENDER.match(entry)
        if not sender:
            continue
        if sender[1] not in authors:
            authors[sender[1]] = _author(sender[1])
        if author := authors[sender[1]]:
            yield author, _written(entry[sender.end() :].strip())


def without_pasted_chat(text: str) -> str:
    """Nothing marks where a pasted message ends, so all that follows it goes too."""
    pasted = PASTED.search(text) if ":" in text else None
    return text[: pasted.start()] if pasted else text


def _author(sender: str) -> str:
    # A tilde marks someone who was not in the address book at the time.
    name = " ".join(INVISIBLE.sub("", sender).split()).removeprefix("~ ")
    return "" if NOTICE.search(name) else name


def _written(message: str) -> str:
    if "<" in message:
        message = EDITED.sub("", message).rstrip()
    if "(file " in message and (attachment := ATTACHMENT.match(message)):
        message = message[attachment.end() :].strip()
    # In every language, iOS puts a left-to-right mark before the words that it adds itself.
    message, mark, _ = message.partition("\u200e")
    if mark and FILE_NAME.fullmatch(message[:300]):
        return ""
    if "<" in message:
        message = PLACEHOLDER.sub("", message)
    if NOT_WRITTEN.fullmatch(message.strip()):
        return ""
    return without_pasted_chat(MENTION.sub("", message))
