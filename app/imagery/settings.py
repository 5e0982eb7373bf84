"""The feedback on imagined movements."""

from app.profile.input_settings import Part


class ImagerySettings(Part):
    sound: bool = False
