import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.books.importing import read_book
from app.books.pages import Pages, Shape
from app.books.text import put_together
from app.errors import UserError
from tests.support.hearing import write_epub, xhtml

DOCUMENTS = {
    "text/part%20one.xhtml": xhtml(
        '<h1>One</h1><p><span class="big">P</span>erch&#233; no?\n Fish '
        '<span epub:type="pagebreak">7</span>&amp; chips.</p>'
        '<script/><h1 id="two">Two</h1><blockquote>&lt;b&gt; is<br/>bold</blockquote>',
        head="<title/><style>p { color: red }</style>",
    ),
    "text/more.xhtml": xhtml("<section><![CDATA[1 < 2]]></section><script>alert(1)</script><section>End.</section>"),
}
CONTENTS = (("First", "text/part%20one.xhtml"), ("Second", "text/Part one.xhtml#two"))
WORDS = "One\nPerché no? Fish & chips.\nTwo\n<b> is\nbold\n1 < 2\nEnd."
PLAIN = """Contents

Chapter 1
Chapter 2

CHAPTER I. The city

È già tardi, perché la città dorme e nessuno sa più dove sia finita la
chiave del caffè che apriva ogni mattina alle sei in punto per tutti i
pescatori.

Part one of the plan had failed.

Capitolo secondo

<b>Così</b> finì.
"""


def chapters(book):
    return [(title, book.text[start:].partition("\n")[0]) for title, start in book.chapters]


def encrypting(name):
    return {"META-INF/encryption.xml": f'<encryption><enc:CipherReference URI="OEBPS/{name}"/></encryption>'}


@pytest.mark.parametrize(
    "options",
    [{"version": 2}, {"version": 3}, {"folder": "Zipped by hand/"}, {"extra": encrypting("font.otf")}],
    ids=str,
)
def test_an_epub_gives_its_words_in_reading_order_with_its_chapters(tmp_path, options):
    book = read_book(write_epub(tmp_path / "book.txt", DOCUMENTS, CONTENTS, **options)).book
    assert (book.title, book.text) == ("Sea & sky", WORDS)
    assert chapters(book) == [("First", "One"), ("Second", "Two")]


def test_without_contents_the_headings_are_the_chapters_and_declared_encodings_are_read(tmp_path):
    polish = xhtml("<h2>Łódź</h2>").replace("UTF-8", "ISO-8859-2").encode("iso-8859-2")
    documents = {"a.html": polish, "b.html": xhtml("<h1>Città<br/>alta</h1>").encode("utf-16")}
    assert chapters(read_book(write_epub(tmp_path / "a.epub", documents)).book) == [
        ("Łódź", "Łódź"),
        ("Città alta", "Città"),
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac-roman"])
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_text_file_reads_alike_however_it_was_saved(tmp_path, encoding, ending):
    (path := tmp_path / "La_città.txt").write_bytes(PLAIN.replace("\n", ending).encode(encoding))
    book, guessed = read_book(path)
    assert (book.title, guessed) == ("La città", not encoding.startswith("utf"))
    assert [title for title, _ in book.chapters] == ["CHAPTER I. The city", "Capitolo secondo"]
    assert "\nÈ già tardi, perché la città dorme e nessuno sa più dove sia finita la chiave" in book.text
    assert book.text.endswith("<b>Così</b> finì.")


@pytest.mark.parametrize(
    ("extra", "cause"),
    [
        (encrypting("text/more.xhtml"), "DRM"),
        ({"META-INF/rights.xml": "<rights/>", "OEBPS/text/more.xhtml": random.Random(1).randbytes(999)}, "DRM"),
        ({"OEBPS/text/more.xhtml": None}, "damaged"),
        ({"OEBPS/content.opf": None}, "damaged"),
        ({"OEBPS/content.opf": "<package>"}, "damaged"),
        ({"OEBPS/content.opf": None, "META-INF/container.xml": None}, "neither plain text nor an EPUB"),
        ({"OEBPS/text/more.xhtml": "<div>" * 201}, "nested more than 200"),
        ({"OEBPS/text/more.xhtml": (" ", 25_000_001)}, "too long"),
        ({"OEBPS/text/more.xhtml": ("<b>", 500_001)}, "too long"),
        ({"OEBPS/text/more.xhtml": "<img/>", "OEBPS/text/part one.xhtml": "<img/>"}, "no words"),
    ],
)
def test_a_bad_epub_is_refused_with_its_cause(tmp_path, extra, cause):
    extra = {name: made[0] * made[1] if isinstance(made, tuple) else made for name, made in extra.items()}
    with pytest.raises(UserError, match=f"bad.epub .*{cause}"):
        read_book(write_epub(tmp_path / "bad.epub", DOCUMENTS, CONTENTS, extra=extra))


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"%PDF-1.7 words", "neither"), (bytes(range(256)), "neither"), (b"PK\3\4cut", "damaged")],
)
def test_other_files_are_refused_with_their_cause(tmp_path, content, cause):
    (path := tmp_path / "book.txt").write_bytes(content)
    with pytest.raises(UserError, match=cause):
        read_book(path)


def test_entities_are_not_expanded_and_links_do_not_leave_the_archive(tmp_path):
    (tmp_path / "secret").write_text("hidden")
    document = f'<!DOCTYPE html [<!ENTITY e SYSTEM "{(tmp_path / "secret").as_uri()}">]><body>a &e;</body>'
    assert read_book(write_epub(tmp_path / "a.epub", {"a.html": document})).book.text == "a &e;"
    with pytest.raises(UserError, match="damaged"):
        read_book(write_epub(tmp_path / "b.epub", {"../secret": None}))


def test_an_epub_with_any_byte_changed_is_read_or_refused(tmp_path):
    whole, chance, refused = (
        write_epub(path := tmp_path / "a.epub", DOCUMENTS, CONTENTS).read_bytes(),
        random.Random(2),
        0,
    )
    for _ in range(150):
        at = chance.randrange(4, len(whole))
        path.write_bytes(whole[:at] + chance.randbytes(1) + whole[at + 1 :])
        try:
            assert read_book(path).book.text == WORDS
        except UserError:
            refused += 1
    assert 0 < refused < 150


@given(
    st.lists(st.sampled_from(["a ", "word ", "End. ", "\n", "x" * 70]), max_size=40),
    st.sampled_from([1, 1, 1, 60]),
    st.builds(Shape, st.integers(2, 9), st.integers(30, 84)),
)
def test_the_pages_hold_every_letter_once_and_are_the_same_going_back(pieces, times, shape):
    text = "Start " + "".join(pieces) * times
    pages, place = Pages(put_together("file", "title", [("One", text), ("Two", "Last")])), 0
    while place < len(pages.book.text):
        page = pages.around(place, shape)
        assert (page.start, pages.around(page.stop - 1, shape)) == (place, page)
        shown = pages.book.text[page.start : page.stop].strip()
        assert 0 < len(shown) <= shape.rows * (shape.columns + 1)
        assert shown.count("\n") < shape.rows
        place = page.stop
    assert shown == "Last"


def test_the_marks_of_a_note_are_left_out_and_its_words_kept(tmp_path):
    body = (
        '<p>He left.<a href="#n" epub:type="noteref"><sup>2</sup></a> Then rain.</p>'
        '<aside id="n">A note.<a href="#r" class="footnote-back">↩</a></aside>'
    )
    assert (
        read_book(write_epub(tmp_path / "a.epub", {"a.html": xhtml(body)})).book.text == "He left. Then rain.\nA note."
    )


@pytest.mark.parametrize(("chapters", "listed"), [(10, 10), (3, 93)])
def test_of_long_nested_contents_the_upper_level_is_listed_if_it_is_enough(tmp_path, chapters, listed):
    body = xhtml("".join(f'<p id="s{number}">Words.</p>' for number in range(31)))
    documents = {f"{number}.html": body for number in range(chapters)}
    links = "".join(
        f'<li><a href="{name}#s0">Chapter</a><ol>'
        + "".join(f'<li><a href="{name}#s{number}">Section</a></li>' for number in range(1, 31))
        + "</ol></li>"
        for name in documents
    )
    nav = {"OEBPS/nav.xhtml": xhtml(f'<nav epub:type="toc"><ol>{links}</ol></nav>')}
    assert len(read_book(write_epub(tmp_path / "a.epub", documents, CONTENTS, extra=nav)).book.chapters) == listed


def test_a_wrapped_text_with_spaced_contents_and_underscores_for_italics(tmp_path):
    prose = "\n".join(["and so the long day went on, with nothing at all for anyone there to do"] * 30)
    short = "“I am _sure_ that it was never on the shelf at all, and so I said to old\nMr. Brown?”"
    verse = "    The little boat goes out to sea,\n    And leaves the shore to you and me."
    blocks = "CHAPTER I. Down", "CHAPTER II. Up", "CHAPTER I.", prose, short, verse, "CHAPTER II.", "The end."
    (tmp_path / "a.txt").write_text("\n\n".join(blocks), encoding="utf-8")
    book = read_book(tmp_path / "a.txt").book
    assert [chapter.title for chapter in book.chapters] == ["CHAPTER I.", "CHAPTER II."]
    assert all(words in book.text for words in ("am sure that", "old Mr. Brown", "sea,\nAnd", "do and so"))
