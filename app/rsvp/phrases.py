"""What is copied in practice, graded by how much the letter model helps."""

import random
from dataclasses import dataclass

from app.i18n import later, tr
from prediction.predictor import Predictor

LEVELS = 5
_WORD_LETTERS = range(3, 7)
# From everyday words to ones that the model cannot expect.
_SENTENCES = (
    later("I would like to see you this week"),
    later("Thank you very much for your help"),
    later("What are you going to do today"),
    later("Can you tell me what time it is"),
    later("Please open the window for some fresh air"),
    later("We could have soup and bread for lunch"),
    later("The train leaves early from the old bridge"),
    later("My sister grows lemons near the garden wall"),
    later("A quiet fox jumps over frozen mud"),
    later("Six zebras munch figs beside a jazz kiosk"),
)


@dataclass(frozen=True)
class Phrase:
    """`goal` is the part of a sentence that is to be copied."""

    before: str
    goal: str
    after: str

    @property
    def marked(self) -> str:
        return f"{self.before}“{self.goal}”{self.after}"


class Phrases:
    """Slow to make, so made on a worker. `levels` holds single words, the easiest level first."""

    def __init__(self, predictor: Predictor) -> None:
        self.predictor = predictor
        words = {phrase.goal: phrase for phrase in _parts(1) if len(phrase.goal) in _WORD_LETTERS}
        ranked = sorted(words.values(), key=self.ratio, reverse=True)
        # Equal shares and not fixed bounds, which would leave a level empty in another language.
        self.levels = [ranked[len(ranked) * n // LEVELS : len(ranked) * (n + 1) // LEVELS] for n in range(LEVELS)]

    def ratio(self, phrase: Phrase) -> float:
        """How much likelier its hardest letter is than that letter's likeliest rival."""
        ratios = []
        for count, letter in enumerate(phrase.goal):
            chances = self.predictor.letters(phrase.before + phrase.goal[:count])
            ratios.append(chances[letter] / max(p for other, p in chances.items() if other != letter))
        return min(ratios)

    def pair(self, chance: random.Random) -> Phrase:
        return chance.choice(_parts(2))


def _parts(length: int) -> list[Phrase]:
    """Every run of so many words that needs only the small letters from a to z."""
    parts = []
    for words in (tr(sentence).split() for sentence in _SENTENCES):
        for start in range(len(words) - length + 1):
            before, goal, after = words[:start], words[start : start + length], words[start + length :]
            if all(word.isascii() and word.isalpha() and word.islower() for word in goal):
                parts.append(Phrase(" ".join([*before, ""]), " ".join(goal), " ".join(["", *after])))
    return parts
