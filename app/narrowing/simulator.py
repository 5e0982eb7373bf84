"""A simulated person who copies a text with noisy commands, and takes back every wrong selection."""

import random
import string
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import cycle

from app.learning.vocabulary import shipped_model
from app.narrowing.plans import Plan
from app.pages.key_chances import RARE, KeyChances
from app.pages.model import ALARM, UNDO, Action, Cell, Page, Tone
from app.pages.screen import Placed, Screen
from app.profile.settings import Settings
from input_devices.contract import Box, Commanded, Offer
from input_devices.methods.narrow_channel import Matrix, normalised
from prediction.predictor import Predictor

_SAMPLES = {
    "en": ("could you open the window a little", "my sister is coming on sunday", "that soup was too salty"),
    "it": ("puoi aprire un poco la finestra", "mia sorella viene domenica", "la minestra era troppo salata"),
}
_WORDS_OFFERED = 5
# Those of the keyboard that copying never needs, and which only take room in a tree.
_OTHER_TOOLS = 16


@dataclass(frozen=True)
class Pick:
    """One selection on the way through a text, and the characters that it adds."""

    offer: Offer
    cell: int
    characters: int


@lru_cache(maxsize=1)
def sample_picks(language: str) -> tuple[Pick, ...]:
    """A few everyday sentences, on a keyboard like the real one and with the shipped language model."""
    predictor, picks = Predictor(shipped_model(language)), []
    for sentence in _SAMPLES[language]:
        done = 0
        while done < len(sentence):
            screen = _keyboard(predictor, sentence[:done])
            end = f"{sentence} ".index(" ", done)
            word, actions = sentence[:end].rpartition(" ")[2], [placed.cell.action for placed in screen.cells]
            offered = Action("word", word) in actions
            cell = actions.index(Action("word", word) if offered else Action("type", sentence[done]))
            picks.append(Pick(screen.offer(Settings().prior_strength), cell, end + 1 - done if offered else 1))
            done += picks[-1].characters
    return tuple(picks)


def characters_per_command(plan: Plan, confusion: Matrix, picks: Sequence[Pick], decisions: int) -> float:
    """Over this many decisions. Those for a command that is not in use take their time, and do nothing."""
    chance, rows, method = random.Random(0), normalised(confusion), plan.method
    ahead, written, wrong = cycle(picks), 0, 0
    pick = next(ahead)
    method.offer(pick.offer, 0.0)
    for _ in range(decisions):
        undo = next(choice.cell for choice in pick.offer.choices if choice.corrects)
        wanted = undo if wrong else pick.cell
        meant = plan.commands[method.command_for(wanted) or 0]
        (decoded,) = chance.choices(range(len(rows)), rows[meant])
        selected = method.receive(Commanded(plan.commands.index(decoded)), 0.0) if decoded in plan.commands else None
        if selected is None:
            continue
        if selected != wanted:
            wrong += 1
        elif wrong:
            wrong -= 1
        else:
            written, pick = written + pick.characters, next(ahead)
            method.offer(pick.offer, 0.0)
    return written / decisions


def _keyboard(predictor: Predictor, text: str) -> Screen:
    forecast = predictor.forecast(text, _WORDS_OFFERED)
    chance = KeyChances(forecast.letters, text, was_spoken=False)
    words = tuple(
        Cell("", Action("word", w.lower()), tone=Tone.SUGGESTION, weight=p) for w, p in forecast.words.items()
    )
    keys = tuple(Cell("", Action("type", key), weight=chance.of_key(key)) for key in f"{string.ascii_lowercase} ")
    tools = (
        Cell("", Action("speak"), tone=Tone.GO, weight=chance.speak),
        *[Cell("", Action("tool"), weight=RARE)] * _OTHER_TOOLS,
    )
    cells = (*words, *keys, *tools, Cell("", UNDO), Cell("", ALARM))
    nowhere = Box(0, 0, 0, 0)
    placed = (Placed(cell, 0, at, nowhere, is_control=cell.action in (UNDO, ALARM)) for at, cell in enumerate(cells))
    return Screen(Page("", keys, suggestions=words, shape=(cells,)), tuple(placed))
