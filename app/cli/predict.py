"""`stillvoice predict`: five words for each line read."""

import argparse
import io
import json
import sys
from pathlib import Path

from resources import RESOURCES

_MODELS = RESOURCES / "models"


def add_command(parser: argparse.ArgumentParser) -> None:
    languages = sorted(folder.name for folder in _MODELS.iterdir() if folder.is_dir())
    parser.description = "For each line read (the text so far), print a JSON list of five words. Nothing is learned."
    parser.add_argument("--language", choices=languages, default="en")
    parser.add_argument(
        "--profile", type=Path, metavar="DIR", default=argparse.SUPPRESS, help="also use this person's learned words"
    )
    parser.add_argument("--json", action="store_true", help="changes nothing: the output is always JSON")
    parser.set_defaults(command=_run)


def _run(options: argparse.Namespace) -> int:
    from app.profile.files import describe
    from app.profile.personal_models import PersonalModels
    from app.profile.records import Records
    from prediction.predictor import Predictor
    from prediction.shipped.model import LanguageModel

    general = LanguageModel.load(_MODELS / options.language)
    if options.profile is None:
        predictor = Predictor(general)
    else:
        records = Records(options.profile, lambda problem: print(f"stillvoice: {describe(problem)}", file=sys.stderr))
        predictor = Predictor(general, PersonalModels(records).load(options.language, save=False))
        predictor.remove(records.removed_words(options.language))
    for line in io.TextIOWrapper(sys.stdin.buffer, encoding="utf-8-sig", errors="replace"):
        words = predictor.words(line.rstrip("\r\n"))
        sys.stdout.buffer.write(json.dumps(words, ensure_ascii=False).encode() + b"\n")
        sys.stdout.buffer.flush()
    return 0
