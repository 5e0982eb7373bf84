"""Whether the EEG can be trusted, and which electrode is to blame when it cannot."""
