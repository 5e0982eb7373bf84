"""Programs run as child processes on Windows and macOS. They import nothing of the aid."""
