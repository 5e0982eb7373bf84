from string import Formatter
from typing import get_args

import pytest

from app.cli.aid import INPUTS
from app.i18n import LANGUAGES
from app.profile.input_names import InputName
from app.profile.settings import Language
from tests.support.strings import catalogue, source_strings


def blanks(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


@pytest.mark.parametrize("language", [language for language in LANGUAGES if language != "en"])
def test_every_string_is_translated_with_the_same_blanks(language):
    translated = catalogue(language)
    assert set(translated) == set(source_strings())
    assert [text for text, translation in translated.items() if blanks(text) != blanks(translation)] == []


def test_the_lists_of_languages_and_inputs_agree():
    assert tuple(LANGUAGES) == get_args(Language)
    assert get_args(InputName) == INPUTS
