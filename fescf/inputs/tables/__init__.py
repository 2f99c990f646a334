"""Tables of numbers as people save them: CSV, text and xlsx."""
