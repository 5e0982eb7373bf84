"""How likely each key and tool of the keyboard is. The model knows only letters; the tools' chances are estimates."""

from dataclasses import dataclass

RARE = 0.005
# How a word that has ended is followed.
_AFTER_A_WORD = {" ": 0.85, ".": 0.05, ",": 0.03, "?": 0.04}


@dataclass(frozen=True)
class KeyChances:
    letters: dict[str, float]
    text: str
    was_spoken: bool

    def of_key(self, key: str) -> float:
        if not self.letters:
            return 1 / 30
        if key not in _AFTER_A_WORD:
            return self.letters.get(key, 0.0)
        # A picked word has brought its space, which a mark may still take back.
        ended = 1.0 if key != " " and self.text[-2:-1].isalpha() and self.text.endswith(" ") else self.letters[" "]
        return ended * _AFTER_A_WORD[key]

    @property
    def marks(self) -> float:
        return RARE + self.of_key(".") + self.of_key("?")

    @property
    def accents(self) -> float:
        return RARE + sum(chance for letter, chance in self.letters.items() if not letter.isascii())

    @property
    def speak(self) -> float:
        if not self.text or self.was_spoken:
            return RARE
        if self.text.rstrip().endswith((".", "?", "!")):
            return 1.0
        return 0.15 * (1.0 if self.text.endswith(" ") else self.letters.get(" ", 0.2)) + RARE

    @property
    def delete(self) -> float:
        return 0.03 if self.text else RARE

    @property
    def clear(self) -> float:
        return 1.0 if self.was_spoken else RARE

    @property
    def repeat(self) -> float:
        return 0.15 if self.was_spoken else RARE
