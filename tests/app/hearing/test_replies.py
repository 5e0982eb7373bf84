import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.hearing.replies import MOST_REPLIES, overhear

ENGLISH = {
    "Do you want tea or coffee?": "tea|coffee",
    "Do you want tea, or coffee?": "tea|coffee",
    "do you want tea or coffee": "tea|coffee",
    "Tea or coffee?": "Tea|coffee",
    "Good morning. Do you want tea? Or coffee?": "tea|coffee",
    "Anna, would you like tea, coffee or orange juice?": "tea|coffee|orange juice",
    "What do you want, orange juice or water?": "orange juice|water",
    "Do you want tea or do you want coffee?": "tea|coffee",
    "Would you like tea or coffee with your breakfast, Tom?": "tea|coffee",
    "Do you want the red shirt or the blue one?": "red shirt|blue one",
    "Is the water too hot or too cold?": "hot|cold",
    "Shall I turn the light on or off?": "on|off",
    "Do you want to watch TV or read a book?": "watch TV|read a book",
    "Do you want to sit in the bed or in the chair?": "bed|chair",
    "Do you want to eat or drink?": "eat|drink",
    "Shall we go at 3 or 4:30?": "at 3|4:30",
    "Are you cold?": "yes|no",
    "Are you cold": "yes|no",
    "You're tired, aren't you?": "yes|no",
    "Do you know where it is?": "yes|no",
    "When you are ready, shall we go?": "yes|no",
    "How about a walk?": "yes|no",
    "Are you coming or not?": "yes|no",
    "Do you have any pain or nausea?": "yes|no",
    "Mum, tea or coffee?": "tea|coffee",
    "Do you want one pillow or two?": "one|two",
    "Do you want Dr. Smith or Mrs. Jones?": "Dr Smith|Mrs Jones",
    "Is that better or worse?": "better|worse",
    "Will you be all right for an hour or two?": "yes|no",
    "What a lovely day, isn't it?": "yes|no",
    "You don't want tea or coffee, do you?": "yes|no",
    "Is the mask too tight": "yes|no",
    "And you want to go where?": "",
    "Do it later.": "",
    "So, how are you?": "",
    "Anna, what would you like?": "",
    "Are you cold? Where does it hurt?": "",
    "I will bring tea or coffee.": "",
    "Have a rest.": "",
    "Don't you worry.": "",
}
ITALIAN = {
    "Vuoi il tè o il caffè?": "tè|caffè",
    "Vuoi tè o caffè": "tè|caffè",
    "Preferisci l’acqua oppure un succo d'arancia?": "acqua|succo d'arancia",
    "Cosa vuoi, pasta, riso o minestra?": "pasta|riso|minestra",
    "Hai caldo o freddo?": "caldo|freddo",
    "Vuoi la finestra aperta o chiusa?": "aperta|chiusa",
    "Vuoi stare in poltrona o in giardino oggi?": "poltrona|giardino",
    "andiamo oggi o domani": "oggi|domani",
    "Hai freddo?": "sì|no",
    "Vieni o no?": "sì|no",
    "Che ne dici di uscire?": "sì|no",
    "Vuoi la radio o un po' di silenzio?": "radio|silenzio",
    "Vuoi un cuscino o due?": "uno|due",
    "Che bella giornata, vero?": "sì|no",
    "Stasera cosa vuoi mangiare?": "",
    "Il dolore dov'è?": "",
    "Come stai?": "",
    "Dov'è il dolore?": "",
    "E a che ora arriva?": "",
    "Oggi piove.": "",
}


@pytest.mark.parametrize(("language", "cases"), [("en", ENGLISH), ("it", ITALIAN)])
def test_a_question_gets_the_replies_that_fit(language, cases):
    assert {said: "|".join(overhear(said, language).replies) for said in cases} == cases


def test_only_the_telling_words_are_raised():
    assert overhear("Well, I saw Siobhan at the market.", "en").words == ("saw", "Siobhan", "market")
    assert overhear("Ti porto l'acqua della fontana.", "it").words == ("acqua", "fontana")


@given(
    st.lists(st.sampled_from(["or", "o", "the", "il", "l'", "do", "you", "vuoi", "tea", "so", "what", ",", "?", "."])),
    st.sampled_from(["en", "it"]),
)
def test_any_jumble_gets_a_few_different_replies_or_none(tokens, language):
    replies = overhear(" ".join(tokens) + "?", language).replies
    assert all(replies)
    assert len(set(replies)) == len(replies) in (0, *range(2, MOST_REPLIES + 1))
