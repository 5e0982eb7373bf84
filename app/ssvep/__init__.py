"""Commands from looking at flickering patches."""
