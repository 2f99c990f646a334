"""Results as tables of text, and how a terminal or a notebook shows them."""
