"""How RSVP shows the cells, and its practice."""

from functools import partial

from app.aid.aid import Aid
from app.brain.stage import Opening
from app.care.brain.settings import Setter, add_pause
from app.care.form import Form, button
from app.i18n import tr
from app.profile.input_names import InputName


def add_settings(form: Form, aid: Aid, setter: Setter) -> None:
    own = aid.settings.rsvp
    name: InputName = "simulated-rsvp" if aid.input_name == "simulated-rsvp" else "rsvp"
    form.add(button(tr("Practice"), partial(aid.use_headset, name, Opening.PRACTICE)))
    form.seconds(tr("A symbol every"), range(125, 601, 25), own.symbol_seconds, setter("rsvp.symbol_seconds"))
    form.explain(tr("Longer is easier to see. Calibrate again after a change."))
    add_pause(form, aid, setter)
    form.seconds(tr("Reading time for a word"), range(200, 1501, 100), own.word_seconds, setter("rsvp.word_seconds"))
    form.explain(tr("Questions and notices are shown a few words at a time."))
    places = {False: tr("Stays in the middle"), True: tr("Moves aside")}
    form.menu(tr("The card, over a web page or a book"), places, own.card_moves_aside, setter("rsvp.card_moves_aside"))
    form.explain(tr("Move it only for someone whose eyes can follow it."))
    limit = setter("rsvp.phrase_seconds")
    form.seconds(tr("Time for a practice phrase"), range(60_000, 900_001, 60_000), own.phrase_seconds, limit)
    form.explain(tr("After this long, the phrase has failed."))
