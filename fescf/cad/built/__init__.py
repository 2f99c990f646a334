"""The `Solid` of a throw that is given by its dimensions."""
