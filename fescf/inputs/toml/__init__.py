"""Reading a TOML file into a record, and explaining its faults."""
