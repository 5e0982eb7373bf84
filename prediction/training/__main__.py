"""Trains the model of one language from the recipe in its folder."""

import argparse
import logging
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from prediction.shipped import storage
from prediction.training.build import build
from prediction.training.comparison import compare
from prediction.training.corpus import read_corpora
from prediction.training.recipe import read_recipe


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m prediction.training", description=__doc__)
    parser.add_argument("language", type=Path, help="the folder with recipe.toml, where the model is written")
    parser.add_argument("text", type=Path, help="the folder with the files that the recipe names")
    parser.add_argument("--checkpoint", type=Path, help="keep the pre-trained network in this file, or reuse it")
    parser.add_argument("--compare", action="store_true", help="print a comparison of designs, and write no model")
    options = parser.parse_args(arguments)
    try:
        with TemporaryDirectory() as scratch:
            checkpoint = options.checkpoint or Path(scratch) / "network.pt"
            # Now, so that a bad path does not cost a whole pre-training.
            checkpoint.parent.mkdir(parents=True, exist_ok=True)
            recipe = read_recipe(options.language)
            corpora = read_corpora(recipe, options.text)
            if options.compare:
                for row in compare(recipe, corpora, checkpoint):
                    print(row, flush=True)
            else:
                storage.write(build(recipe, corpora, checkpoint), options.language)
    except ModuleNotFoundError as error:
        sys.exit(f"A recipe with a [network] needs {error.name}. Install it, or remove that section.")
    except (OSError, ValueError) as error:
        sys.exit(f"No model was trained: {error}")


if __name__ == "__main__":
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%X")
    main()
