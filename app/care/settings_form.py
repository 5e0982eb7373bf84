"""The settings of the input, the screen and prediction. Every change applies at once and is saved."""

from functools import partial

from app.aid.aid import Aid
from app.care.brain.settings import add_headset_settings
from app.care.form import Form, TurnTo, button
from app.care.inputs.basics import add_input_basics, add_switch_links
from app.care.inputs.choosing import chosen_input
from app.care.inputs.tried import Back, applied
from app.care.names_form import NamesForm
from app.care.words_form import WordsForm
from app.i18n import LANGUAGES, tr
from app.inputs.kinds import INPUT_LABELS
from app.profile.input_names import OWN_INPUTS, InputName, is_simulated, paradigm_of

_PERCENT = "{}%".format


def input_form(aid: Aid, turn_to: TurnTo, back: Back) -> Form:
    form, name = Form(), chosen_input(aid)
    here = partial(turn_to, partial(input_form, aid, turn_to, back))
    form.heading(tr(INPUT_LABELS[name]))
    paradigm = paradigm_of(name)
    if paradigm is not None or name in OWN_INPUTS:
        sizes: dict[tuple[int, int] | None, str] = {None: tr("Automatic")}
        sizes |= {(rows, columns): f"{rows} × {columns}" for rows in range(2, 7) for columns in range(2, 7)}
        form.menu(tr("Rows × columns"), sizes, aid.settings.grids.get(name), partial(_set_grid, aid, name))
        form.explain(tr("Fewer cells are larger, but a message takes more selections."))
    if paradigm is not None:
        add_headset_settings(form, aid, name, paradigm, turn_to, here)
        add_switch_links(form, aid, turn_to, here)
    elif name in OWN_INPUTS:
        add_input_basics(form, aid, turn_to, here)
    if aid.settings.flashing_allowed or aid.settings.flicker_allowed:
        withdraw = partial(aid.change_settings, flashing_allowed=False, flicker_allowed=False)
        form.add(button(tr("Ask again before flashing"), withdraw))
    form.add(button(tr("Back"), back))
    return form


def _set_grid(aid: Aid, name: InputName, size: tuple[int, int] | None) -> None:
    others = {other: grid for other, grid in aid.settings.grids.items() if other != name}
    change = aid.change_settings if name == "mouse" or is_simulated(name) else aid.trial.change
    change(grids=others if size is None else others | {name: size})


def screen_form(aid: Aid, turn_to: TurnTo, back: Back) -> Form:
    form, settings = Form(), aid.settings
    form.heading(tr("Screen and alarm"))
    form.menu(tr("Language"), LANGUAGES, settings.language, applied(aid, "language"))
    form.explain(tr("Pages, keyboard, suggestions and voice change together."))
    orders = {"alphabetical": tr("Alphabetical"), "frequency": tr("By frequency"), "qwerty": "QWERTY"}
    form.menu(tr("Keyboard"), orders, settings.keyboard_order, applied(aid, "keyboard_order"))
    form.explain(tr("The order of the letters. By frequency is fastest for scanning."))
    themes = {"dark": tr("Dark"), "light": tr("Light background"), "contrast": tr("High contrast")}
    form.menu(tr("Colours"), themes, settings.theme, applied(aid, "theme"))
    form.explain(tr("High contrast helps weak sight."))
    form.slider(tr("Alarm"), range(60, 101, 5), settings.alarm_volume, _PERCENT, applied(aid, "alarm_volume"))
    form.explain(tr("How loud the alarm is. It sounds even when the computer is muted."))
    form.add(button(tr("Back"), back))
    return form


def prediction_form(aid: Aid, turn_to: TurnTo, back: Back) -> Form:
    form, settings = Form(), aid.settings
    here = partial(turn_to, partial(prediction_form, aid, turn_to, back))

    def importing() -> Form:
        # The mail and zip libraries are not worth loading at every start.
        from app.care.import_forms import Importing

        return Importing(aid, turn_to, here).choose_file()

    form.heading(tr("Prediction"))
    styles = {"words": tr("Five words"), "chain": tr("Chain"), "off": tr("None")}
    form.menu(tr("Suggestions"), styles, settings.suggestions, applied(aid, "suggestions"))
    form.explain(tr("Five words to choose from, or a chain that continues the sentence."))
    form.slider(
        tr("Favour likely cells"),
        range(0, 101, 10),
        round(settings.prior_strength * 100),
        _PERCENT,
        lambda percent: aid.change_settings(prior_strength=percent / 100),
    )
    form.explain(tr("Likely cells become quicker to select, and rare ones slower."))
    learning = {False: tr("Learn from use"), True: tr("Private")}
    form.menu(tr("Learning"), learning, settings.private, applied(aid, "private"))
    form.explain(tr("In private, nothing that is said is learned."))
    form.add(button(tr("People and places"), partial(turn_to, partial(NamesForm, aid, here))))
    form.add(button(tr("Learned words"), partial(turn_to, partial(WordsForm, aid, here))))
    form.add(button(tr("Import old writing"), partial(turn_to, importing)))
    form.add(button(tr("Back"), back))
    return form
