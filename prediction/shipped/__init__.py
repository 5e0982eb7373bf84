"""The language models that come with the aid, run with numpy alone."""
