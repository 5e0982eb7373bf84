"""Which input from a headset suits this person?"""
