"""How the P300 grid flashes."""

from app.aid.aid import Aid
from app.care.brain.settings import Setter, add_pause
from app.care.form import Form
from app.i18n import tr


def add_settings(form: Form, aid: Aid, setter: Setter) -> None:
    settings = aid.settings
    patterns = {
        "rows-columns": tr("Rows and columns"),
        "checkerboard": tr("Checkerboard"),
        "adaptive": tr("Adaptive"),
        "geospell": "GeoSpell",
    }
    form.menu(tr("Pattern"), patterns, settings.flash_pattern, setter("flash_pattern"))
    form.explain(tr("Which cells flash together."))
    if settings.flash_pattern == "geospell":
        radius = setter("geospell_millimetres")
        form.slider(tr("Ring radius"), range(8, 81, 2), settings.geospell_millimetres, "{} mm".format, radius)
        form.explain(tr("How far the letters are from the middle."))
    form.seconds(tr("Flash every"), range(125, 501, 25), settings.flash_seconds, setter("flash_seconds"))
    form.explain(tr("Longer is easier, and shorter is faster."))
    add_pause(form, aid, setter)
