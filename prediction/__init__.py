"""Text in, probabilities out. No Qt and no EEG."""
