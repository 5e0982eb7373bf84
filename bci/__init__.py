"""EEG in, evidence out. No Qt."""
