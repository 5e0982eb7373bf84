"""How the patches look, and where they are."""

from functools import partial

from app.aid.aid import Aid
from app.care.brain import narrowing
from app.care.brain.settings import Setter
from app.care.form import Form
from app.i18n import tr
from app.ssvep.patches import spot_names
from app.ssvep.settings import LEAST_PATCHES, MOST_PATCHES, Spot


def add_settings(form: Form, aid: Aid, setter: Setter) -> None:
    settings = aid.settings.ssvep

    def move(patch: int, spot: Spot) -> None:
        setter("ssvep.spots")(aid.settings.ssvep.moved(patch, spot).spots)
        # Another patch may have given way.
        form.outdated = True

    def set_contrast(percent: int) -> None:
        setter("ssvep.contrast")(percent / 100)

    form.menu(tr("Shape"), {"bars": tr("Bars"), "squares": tr("Squares")}, settings.shape, setter("ssvep.shape"))
    form.slider(tr("Brightness"), range(20, 101, 10), round(100 * settings.contrast), "{}%".format, set_contrast)
    form.explain(tr("Dimmer is gentler, but slower. Calibrate again after a change of shape or brightness."))
    for patch, spot in enumerate(settings.spots):
        form.menu(tr("Patch {number}", number=patch + 1), spot_names(), spot, partial(move, patch))
    form.explain(tr("Put them where the person sees best, and well apart."))
    counts = {count: str(count) for count in range(LEAST_PATCHES, MOST_PATCHES + 1)}
    form.menu(tr("Patches to calibrate"), counts, settings.patches, setter("ssvep.patches"))
    narrowing.add_settings(form, aid, setter)
