"""Translation of everything on screen, from the gettext catalogues in resources/translations."""

from functools import cache

import polib

from resources import RESOURCES

LANGUAGES = {"en": "English", "it": "Italiano"}
_SOURCE_LANGUAGE = "en"
_language = _SOURCE_LANGUAGE


def set_language(language: str) -> None:
    global _language
    _language = language


def tr(template: str, /, **values: object) -> str:
    """The template in the present language, filled in."""
    translated = _catalogue(_language).get(template, template)
    return translated.format(**values) if values else translated


def later(template: str) -> str:
    """Mark a string for the catalogue where it is defined; `tr` translates it where it is shown."""
    return template


@cache
def _catalogue(language: str) -> dict[str, str]:
    if language == _SOURCE_LANGUAGE:
        return {}
    entries = polib.pofile(str(RESOURCES / "translations" / f"{language}.po"), encoding="utf-8")
    return {entry.msgid: entry.msgstr for entry in entries.translated_entries()}
