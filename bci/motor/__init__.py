"""Decoding imagined movements."""
