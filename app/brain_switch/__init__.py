"""Switches from a headset: in the aid, in their wizard, simulated, and in the screening."""
