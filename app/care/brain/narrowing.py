"""How commands, from a headset or from switches, narrow the cells down."""

from collections.abc import Callable

from app.aid.aid import Aid
from app.care.brain.settings import Setter
from app.care.form import Form
from app.care.inputs.tried import tried
from app.i18n import tr
from app.narrowing.settings import LEAST_COMMANDS, MOST_COMMANDS, MOST_CONFIRMATIONS

_COUNTS = {count: str(count) for count in range(LEAST_COMMANDS, MOST_COMMANDS + 1)}


def add_settings(form: Form, aid: Aid, setter: Setter) -> None:
    """For a headset."""
    settings = aid.settings.narrowing

    form.menu(tr("Groups"), _trees() | {"cursor": tr("None: a cursor")}, settings.tree, setter("narrowing.tree"))
    if settings.tree == "cursor":
        form.explain(tr("Four commands move it, and the switch selects. With fewer, the groups go by likelihood."))
    else:
        _explain_trees(form)
        form.menu(tr("Commands, at most"), _COUNTS, settings.commands, setter("narrowing.commands"))
        form.explain(tr("Those that are best told apart are used."))
    pause = setter("narrowing.pause_seconds")
    form.seconds(tr("Pause between commands"), range(500, 10001, 500), settings.pause_seconds, pause)
    form.explain(tr("Time to find the next cell."))
    _add_fading(form, settings.fade_seconds, setter("narrowing.fade_seconds"))
    counts = {None: tr("Usual")} | {count: str(count) for count in range(MOST_CONFIRMATIONS + 1)}
    form.menu(tr("Confirming commands"), counts, settings.confirmations, setter("narrowing.confirmations"))
    form.explain(tr("Asked for at rest and after slow commands. Fewer make false alarms likelier."))


def add_switch_settings(form: Form, aid: Aid) -> None:
    """For the person's own switches."""
    settings = aid.settings.narrowing

    def setter(name: str) -> Callable[[object], None]:
        return lambda value: tried(aid, "narrowing")(aid.settings.narrowing.model_copy(update={name: value}))

    form.menu(tr("Switches"), _COUNTS, settings.switches, setter("switches"))
    form.explain(tr("Each press keeps the cells that have its shape."))
    form.menu(tr("Groups"), _trees(), settings.tree, setter("tree"))
    _explain_trees(form)
    _add_fading(form, settings.fade_seconds, setter("fade_seconds"))


def _trees() -> dict[str, str]:
    return {"weighted": tr("By likelihood"), "fixed": tr("Always the same")}


def _explain_trees(form: Form) -> None:
    form.explain(tr("By likelihood is faster and forgives slips; always the same can be learned."))


def _add_fading(form: Form, seconds: float, chosen: Callable[[float], None]) -> None:
    form.seconds(tr("Start again after"), range(20_000, 120_001, 10_000), seconds, chosen)
    form.explain(tr("Half a selection that is left alone is forgotten."))
