"""Decoding which flickering patch is looked at."""
