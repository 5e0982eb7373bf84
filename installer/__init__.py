"""Setting the aid up on a computer. Standard library only: nothing else is installed yet."""
