import base64
import io
from email.message import EmailMessage

import pytest

from app.writing.mbox import mailbox_messages

ANNA = "anna@example.org"
ENVELOPE = b"From 17@xxx Mon Jan 01 10:00:00 +0000 2024\n"


def mail(body, *headers, sender=f"Anna <{ANNA}>"):
    head = "\n".join([f"From: {sender}", "To: tom@example.org", *headers])
    return head.encode() + b"\n\n" + (body.encode() if isinstance(body, str) else body) + b"\n"


def mailbox(*mails):
    return b"".join(ENVELOPE + one + b"\n" for one in mails)


@pytest.mark.parametrize(
    ("body", "charset", "transfer", "guessed"),
    [
        (b"Perch=C3=A9 s=\n=C3=AC", "utf-8", "quoted-printable", None),
        (base64.b64encode("Perché sì".encode()).rstrip(b"="), "utf-8", "base64", None),
        ("Perché sì".encode("latin-1"), "iso-8859-1", "8bit", None),
        ("Perché sì".encode(), "iso-8859-1", "8bit", None),
        ("Perché sì".encode("latin-1"), "utf-8", "8bit", "Windows-1252"),
        ("Perché sì".encode("latin-1"), "", "8bit", "Windows-1252"),
        ("Perché sì".encode("mac-roman"), "x-unknown", "8bit", "Mac Roman"),
    ],
)
def test_charsets_and_transfer_encodings(read, body, charset, transfer, guessed):
    writing = read(mail(body, f"Content-Type: text/plain; charset={charset}", f"Content-Transfer-Encoding: {transfer}"))
    assert (writing.by_author, writing.guessed_encoding) == ({ANNA: ["Perché sì"]}, guessed)


@pytest.mark.parametrize(
    "rest",
    [
        "> theirs",
        "On Mon, 1 Jan 2024 at 10:00, Tom <tom@example.org> wrote:\n> theirs",
        "On Mon, 1 Jan 2024 at 10:00, Tom Lee <\ntom@example.org> wrote:\n\n> theirs",
        "Il giorno lun 1 gen 2024 alle ore 10:00 Tom <tom@example.org> ha\nscritto:\n\n> theirs",
        "   On Monday, January 1, 2024, Tom wrote:  \n\ntheirs",
        "On 1 Jan 2024 10:00, Tom wrote:theirs\ntheirs",
        "Den 1 jan. 2024 kl. 10:00 skrev Tom:\n> theirs",
        "---- Tom ha scritto ----\n\ntheirs",
        "-----Original Message-----\nFrom: Tom\n\ntheirs",
        "Da: Tom\nInviato: lunedì 1 gennaio\nA: Anna\n\ntheirs",
        "*From:* Tom\n*Sent:* Monday\n\ntheirs",
        "---------- Forwarded message ---------\ntheirs",
        "Inizio messaggio inoltrato:\n\ntheirs",
        "> a quoted line that was so long that the mail program wrapped it once\ntheirs\n> theirs",
        "-- \nAnna Rossi, architect",
        "Sent from my iPhone",
        "Inviato da iPhone",
    ],
)
@pytest.mark.parametrize("ending", [b"\n", b"\r\n"])
def test_quotations_and_signatures_are_left_out(read, rest, ending):
    assert read(mail(f"Mine\n\n{rest}").replace(b"\n", ending)).by_author == {ANNA: ["Mine"]}


def test_answers_between_quotations_are_kept(read):
    body = "On 1/1/24 Tom wrote:\n> When?\nAt ten\n\n> Where?\n\nAt home"
    assert read(mail(body)).by_author == {ANNA: ["At ten", "At home"]}


def test_flowed_lines_are_joined_but_not_to_a_quotation(read):
    body = "I am com \ning  \nsoon\n> theirs \nYes"
    flowed = mail(body, "Content-Type: text/plain; format=flowed; delsp=yes")
    assert read(flowed).by_author == {ANNA: ["I am coming soon", "Yes"]}


@pytest.mark.parametrize(
    "rest",
    [
        "<blockquote><p>theirs</p><blockquote>theirs</blockquote>theirs<br>theirs</blockquote>",
        '<div class="gmail_quote">theirs</div>',
        '<hr><div id="divRplyFwdMsg">Tom</div><div>theirs</div>',
        "<p><b>From:</b> Tom<br><b>Sent:</b> Monday</p><p>theirs</p>",
        "<!-- <p>hidden</p> -->",
    ],
)
def test_html_only_mail(read, rest):
    body = f"<html><style>p {{color: red}}</style><p>Per<b>ch&eacute;</b>\nno</p>{rest}"
    assert read(mail(body, "Content-Type: text/html")).by_author == {ANNA: ["Perché no"]}


def test_one_alternative_is_read_and_no_attachment(read):
    message = EmailMessage()
    message["From"] = ANNA
    message.set_content("Mine")
    message.add_alternative("<p>Mine</p>", subtype="html")
    message.add_attachment("theirs", filename="letter.txt")
    assert read(message.as_bytes()).by_author == {ANNA: ["Mine"]}


@pytest.mark.parametrize("header", ["Content-Type: message/rfc822", "Content-Disposition: inline; filename=a.txt"])
def test_a_mail_that_is_only_an_attachment_has_no_writing(refusal, header):
    body = f"--b\n{header}\n\nFrom: tom@example.org\n\ntheirs\n--b--"
    assert "no writing" in refusal(mail(body, "Content-Type: multipart/mixed; boundary=b"))


def test_a_mailbox_has_one_author_for_each_address(read):
    box = mailbox(
        mail("Hello", sender=f'"{ANNA}" <tom@example.org>'),
        mail("One\n\nFrom here on\n\n>From there", "Message-ID: <1>"),
        mail("One again", "Message-ID: <1>"),
        mail("Two", sender="=?utf-8?q?Rossi=2C_Anna?= <Anna@Example.org>"),
        mail("Forged", "X-Gmail-Labels: Spam,Unread"),
        mail("Away", "Auto-Submitted: auto-replied"),
        mail("Unmarked words of another", "Subject: Fwd: news"),
    )
    assert list(read(box).by_author.items()) == [
        (ANNA, ["One", "From here on", "From there", "Two"]),
        ("tom@example.org", ["Hello"]),
    ]


def test_a_damaged_envelope_does_not_give_one_sender_the_next_mail(read):
    box = mailbox(mail("Mine")) + b"Fro? 17\n" + mail("theirs", sender="tom@example.org")
    assert "theirs" not in read(box).by_author[ANNA]


@pytest.mark.parametrize("piece", [1, 7, 499, 600])
def test_messages_are_found_across_the_pieces_read(monkeypatch, piece):
    monkeypatch.setattr("app.writing.limits.MEGABYTE", piece)
    mails = [mail("word " * count) for count in (1, 300, 20)]
    found = [message.strip() for message in mailbox_messages(io.BytesIO(mailbox(*mails))) if message]
    assert found == [one.strip() for one in mails]


def test_deep_nesting_is_refused(refusal):
    body = "".join(f"--{level}\nContent-Type: multipart/mixed; boundary={level + 1}\n\n" for level in range(20))
    assert "nested" in refusal(mail(body, "Content-Type: multipart/mixed; boundary=0"))
