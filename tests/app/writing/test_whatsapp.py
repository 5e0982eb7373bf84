import pytest

ANDROID = "31/12/23, 21:05 - "
IOS = "[31/12/23, 21:05:09] "
STAMPS = [
    ANDROID,
    IOS,
    "12/31/23, 9:05\u202fPM - ",
    "31/12/2023, 9:05 pm - ",
    "31/12/2023 9:05 p.\xa0m. - ",
    "31.12.23, 21:05 - ",
    "2023-12-31 21.05 - ",
    "31/12/2023, 9:05 in the evening - ",
    "\u200e[12/31/23, 9:05:09\u202fPM] ",
    "[31.12.2023 klo 21.05.09] ",
    "[21:05, 31/12/2023] ",
    "31/12/15, 21:05:09: ",
]


def chat(stamp, *entries):
    return "".join(f"{stamp}{entry}\r\n" for entry in entries)


@pytest.mark.parametrize("stamp", STAMPS)
def test_each_sender_gets_their_own_messages(read, stamp):
    text = chat(
        stamp,
        "Messages and calls are end-to-end encrypted. Tap to learn more.",
        "Tom: Hello",
        "Anna: Note: come at 10:30\nTom: bring bread",
        'Anna changed the subject from "a" to "Trip: Rome"\nnot a message',
        "\u202a+39 333\xa01234567\u202c: Ciao",
        "Anna: Bye",
    )
    assert list(read(text).by_author.items()) == [
        ("Anna", ["Note: come at 10:30\nTom: bring bread", "Bye"]),
        ("Tom", ["Hello"]),
        ("+39 333 1234567", ["Ciao"]),
    ]


@pytest.mark.parametrize(
    "message",
    [
        "<Media omitted>",
        "<Media omessi>",
        "IMG-20231231-WA0001.jpg (file attached)",
        "\u200eConto.pdf (file allegato)\nConto.pdf",
        "\u200eimage omitted",
        "sticker non incluso",
        "\u200e<allegato: 00000012-PHOTO.jpg>",
        "My bill.pdf • \u200e2 pages \u200edocument omitted",
        "This message was deleted",
        "Hai eliminato questo messaggio.",
        "POLL:\nWhere?\nOPTION: Here (1 vote)",
        "\u200eSONDAGGIO:\nDove?\n\u200eOPZIONE: Qui (1 voto)",
        "location: https://maps.example.com/?q=1,2",
        "Posizione in tempo reale condivisa",
        "Missed voice call",
        "Videochiamata persa",
        "\u200eVoice call, \u200e3 min",
        "\u200eAnna added Tom",
        "null",
        "",
        "[30/12, 10:15] Tom: his words\nand more",
    ],
)
@pytest.mark.parametrize("stamp", [ANDROID, IOS])
def test_what_nobody_typed_is_left_out(read, stamp, message):
    assert read(chat(stamp, "Anna: Hello", f"Anna: {message}")).by_author == {"Anna": ["Hello"]}


@pytest.mark.parametrize(
    "message",
    [
        "Look <This message was edited>",
        "Look \u200e<Questo messaggio è stato modificato>",
        "IMG-1.jpg (file attached)\nLook",
        "<Media omitted>\nLook",
        "Look \u200eimage omitted",
        "Look @\u2068Tom Lee\u2069",
        "Look\n[10:15, 30/12/2023] Tom: his words",
    ],
)
def test_the_typed_part_of_a_message_is_kept(read, message):
    assert read(chat(ANDROID, f"Anna: {message}")).by_author == {"Anna": ["Look"]}


@pytest.mark.parametrize("name", ["_chat.txt", "Chat WhatsApp con Tom.txt"])
def test_the_chat_is_found_among_its_media(read, zipped, name):
    archive = zipped({"notes.txt": "Sent by Tom", "1.jpg": b"\xff\xd8\xff", name: chat(IOS, "Anna: Ciao")})
    assert read(archive).by_author == {"Anna": ["Ciao"]}


def test_a_chat_of_notices_has_no_writing(refusal):
    assert "no writing" in refusal(chat(ANDROID, "Messages and calls are end-to-end encrypted."))
