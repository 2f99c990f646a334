"""The calculation written out step by step, so that a reader can redo it by hand."""
