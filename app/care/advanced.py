"""The list of all that lies one level below the plain panel. Each form is loaded only when it is opened."""

from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name

from app.aid.aid import Aid
from app.care.form import Form, TurnTo, button
from app.i18n import later, tr

# The title, what it is for, and the function in app.care that builds it from the aid, `turn_to` and `back`.
SECTIONS = (
    (later("Input settings"), later("Speed, size of the cells, switches and wizards."), "settings_form:input_form"),
    (later("Voice and recordings"), later("Which voice speaks, and the person’s own."), "voice.overview:voice_form"),
    (later("Boards"), later("Change, add, import and export phrases."), "boards.overview:boards_form"),
    (later("Paper sheets"), later("A letter board, for power cuts and hospital."), "printing.overview:printing_form"),
    (later("Screen and alarm"), later("Language, colours, keyboard, alarm volume."), "settings_form:screen_form"),
    (later("Prediction"), later("Suggested words, and what is learned."), "settings_form:prediction_form"),
    (later("Calls for help"), later("Who is told when the person calls."), "calling.overview:calling_form"),
    (later("Hubs and devices"), later("Lights, bed, TV and doors."), "home.overview:home_form"),
    (later("E-mail and SMS"), later("Accounts and contacts."), "messaging.overview:messaging_form"),
    (later("The computer"), later("Typing into other programs, and the pointer."), "computer_form:computer_form"),
    (later("Web"), later("Bookmarks, search and the reading pause."), "web_form:web_form"),
    (later("Books"), later("Add the person’s own books."), "books_form:books_form"),
    (later("Listening"), later("Replies that fit what was just said."), "hearing_form:hearing_form"),
    (later("Evaluation"), later("For therapists: tasks and questionnaires."), "evaluation.overview:evaluation_form"),
    (later("Reports"), later("Speed, errors and hours of use over the weeks."), "reports.overview:reports_form"),
    (later("Profiles and backup"), later("Other people, and safe copies."), "profiles.overview:profiles_form"),
    (later("Check this computer"), later("Sound, devices, disk and power cuts."), "doctor_form:doctor_form"),
    (later("Starting"), later("Open the aid whenever the computer starts."), "starting:starting_form"),
    (later("PIN"), later("Guards these settings against accidents."), "pin_forms:pin_form"),
)


def advanced_form(aid: Aid, turn_to: TurnTo, back: Callable[[], None]) -> Form:
    here = partial(turn_to, partial(advanced_form, aid, turn_to, back))

    def build(builder: str) -> Form:
        section: Form = resolve_name(f"app.care.{builder}")(aid, turn_to, here)
        return section

    form = Form()
    for title, purpose, builder in SECTIONS:
        form.add_explained(button(tr(title), partial(turn_to, partial(build, builder))), tr(purpose))
    form.add(button(tr("Back"), back))
    return form
