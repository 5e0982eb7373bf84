"""The forms of the inputs from a headset."""
