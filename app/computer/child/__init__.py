"""The child process that presses keys and moves the pointer."""
