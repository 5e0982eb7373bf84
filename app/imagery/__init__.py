"""Commands from imagined movements."""
