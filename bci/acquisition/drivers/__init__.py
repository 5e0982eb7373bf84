"""What runs in the child process: the only code that loads BrainFlow or LSL."""
