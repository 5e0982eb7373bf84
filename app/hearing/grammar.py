"""The small words by which a question is recognised, in each language."""

from dataclasses import dataclass

Words = frozenset[str]


@dataclass(frozen=True)
class Grammar:
    yes_and_no: tuple[str, str]
    either: Words
    # They ask for more than a yes or a no, except in a `proposals` opening.
    question_words: Words
    proposals: tuple[str, ...]
    # They open a question, even where Whisper has left its mark out, if a subject or nothing need follow.
    openers: Words
    subjects: Words
    # What leads up to the first alternative.
    frame: Words
    articles: Words
    prepositions: Words
    fillers: Words
    # They end the last alternative.
    tails: Words
    # After "or", they name no alternative.
    vague: Words
    other_small_words: Words
    # They can come before a question word.
    scene: Words
    # A statement becomes a question with one of them after its last comma.
    tags: Words
    # They name whoever is asked.
    callings: Words
    numbers: Words

    def is_telling(self, word: str) -> bool:
        kinds = self.either, self.question_words, self.openers, self.subjects, self.frame, self.articles
        small = *kinds, self.prepositions, self.fillers, self.vague, self.other_small_words
        return len(word) > 1 and not any(word in kind for kind in small)


def _words(text: str) -> Words:
    return frozenset(text.split())


GRAMMARS = {
    "en": Grammar(
        yes_and_no=("yes", "no"),
        either=_words("or"),
        question_words=_words("what what's which who who's whose whom where where's when when's why how how's"),
        proposals=("how about", "what about", "why don't", "why not"),
        openers=_words(
            "do does did don't doesn't didn't is isn't are aren't am was wasn't were weren't have haven't has hasn't "
            "can can't could couldn't will won't would wouldn't shall should shouldn't may"
        ),
        subjects=_words("i you he she it we they there"),
        frame=_words(
            "want like prefer rather need fancy to be feel feeling get bring take eat drink wear go me us that"
        ),
        articles=_words("a an the some your my his her our their"),
        prepositions=_words("at in on for with from of by about"),
        fillers=_words("so well and but ok okay oh now then please maybe just hey"),
        tails=_words("with for now today tonight this please first instead then before after"),
        vague=_words("not no something anything so what"),
        other_small_words=_words("that this these those i'm it's that's you're we're i'll i've had been if as any"),
        scene=_words("today tonight exactly"),
        tags=_words("right eh ok okay"),
        callings=_words("mum mom dad grandma grandpa granny love darling dear honey sir madam"),
        numbers=_words("one two three four five six seven eight nine ten eleven twelve"),
    ),
    "it": Grammar(
        yes_and_no=("sì", "no"),
        either=_words("o oppure od"),
        question_words=_words(
            "chi che cosa cos' come com' dove dov' quando perché quale quali qual qual' "
            "quanto quanta quanti quante quant'"
        ),
        proposals=("che ne dici", "che ne dice", "che dici", "perché non", "come al solito", "come sempre"),
        openers=_words("vuoi vuole vorresti preferisci preferisce desideri"),
        subjects=frozenset(),
        frame=_words(
            "hai ha sei è stai sta senti ti mi ci le va serve piace porto prendi bevi mangi metto faccio andiamo "
            "vogliamo facciamo devo posso puoi tu lei io"
        ),
        articles=_words("il lo la i gli le l' un uno una un' del dello della dei degli delle dell' tuo tua"),
        prepositions=_words("a di da in con su per al alla all' dal dalla nel nella sul sulla"),
        fillers=_words("allora e ma beh ok quindi dunque senti forse magari"),
        tails=_words("con per adesso ora oggi stasera stamattina prima dopo"),
        vague=_words("no qualcosa meno cosa"),
        other_small_words=_words("non si se ne sono ho c' questo questa quello quella mio mia noi più anche"),
        scene=_words("tu lei oggi stasera stamattina stanotte domani ieri adesso ora poi pranzo cena colazione"),
        tags=_words("vero eh giusto"),
        callings=_words("mamma papà nonna nonno amore tesoro cara caro signora signore"),
        numbers=_words("un uno una due tre quattro cinque sei sette otto nove dieci undici dodici"),
    ),
}
