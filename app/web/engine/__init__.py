"""The child process that holds Qt WebEngine. The aid never imports it."""
