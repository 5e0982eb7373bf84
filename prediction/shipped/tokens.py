"""Words as numbers: 0 to size - 1 are the vocabulary, `size` is any other word, and `size + 1` starts a sentence."""

TOKEN_BITS = 16
LARGEST_VOCABULARY = 2**TOKEN_BITS - 2


def unknown_token(vocabulary_size: int) -> int:
    return vocabulary_size


def start_token(vocabulary_size: int) -> int:
    return vocabulary_size + 1
