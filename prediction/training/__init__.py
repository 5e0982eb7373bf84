"""Builds a shipped language model from text: `python -m prediction.training --help`."""
