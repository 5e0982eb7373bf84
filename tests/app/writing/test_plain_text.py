import textwrap

import pytest

ITALIAN = "Perché non è venuto? L’ho aspettato così a lungo, più di un’ora."
PROSE = (
    "We drove up to the lake on Saturday and I sat in the sun while Tom and the children tried to catch fish. "
    "Nobody caught anything, but it was the best day that I have had since the spring."
)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_unicode_needs_no_guess(read, mark, encoding, ending):
    writing = read(f"{mark}{ITALIAN}{ending}{ending}Ciao 😀{ending}".encode(encoding))
    assert writing.by_author == {"": [ITALIAN, "Ciao 😀"]}
    assert writing.guessed_encoding is None


@pytest.mark.parametrize(("codec", "name"), [("cp1252", "Windows-1252"), ("mac-roman", "Mac Roman")])
@pytest.mark.parametrize("text", [ITALIAN, "I don’t know", "She said “no” twice", "Un caffè", "È così", "Sì", "Città"])
def test_a_code_page_is_guessed_and_reported(read, codec, name, text):
    writing = read(text.encode(codec))
    assert (writing.by_author, writing.guessed_encoding) == ({"": [text]}, name)


def test_a_stray_byte_does_not_spoil_utf8(read):
    assert read(ITALIAN.encode() + b"\n\nUn caff\xe8").by_author == {"": [ITALIAN, "Un caffè"]}


@pytest.mark.parametrize("width", [40, 60, 72, 80, 100])
def test_wrapped_paragraphs_are_rejoined(read, width):
    wrapped = textwrap.fill(PROSE, width)
    assert read(f"Dear Sue,\n{wrapped}\n\n{wrapped}\n").by_author == {"": ["Dear Sue,", PROSE, PROSE]}


@pytest.mark.parametrize(
    "phrases",
    [
        ["yes please", "no thanks", "turn me over"],
        ["Please could you move my pillow up a little", "I would like to go out in the garden today", "Thank you."],
        ["please could you move my pillow up a little", "i am cold", "thank you", "call the nurse"],
        ["Could you please ring the nurse and ask her when she is coming?", "I would like to sit by the window."],
    ],
)
def test_a_list_of_phrases_stays_a_list(read, phrases):
    assert read("\n".join(phrases)).by_author == {"": phrases}


@pytest.mark.parametrize(
    "address",
    ["https://example.org/a?b=1", "www.example.org", "<ann@example.org>", "(example.com/x)", "mailto:a@example.it"],
)
def test_links_and_addresses_are_removed(read, address):
    assert read(f"See {address} at 5.30, e.g. today").by_author == {"": ["See at 5.30, e.g. today"]}


def test_accents_are_composed_and_invisible_marks_removed(read):
    assert read("\x1b[32mperche\u0301\xa0do\xadma\u200bni").by_author == {"": ["perché domani"]}


def test_a_diary_is_not_a_chat(read):
    lines = ["12/03/2021 10:15 - Went to the sea", "13/03/2021 09:00 - Rain"]
    assert read("\n".join(lines)).by_author == {"": lines}


def test_a_pasted_chat_is_left_out(read):
    text = "Mine\n\n[12/03, 10:15] Tom: his words\nand more\n\nMine again"
    assert read(text).by_author == {"": ["Mine", "Mine again"]}
