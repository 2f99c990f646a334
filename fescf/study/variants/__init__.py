"""Which variants a user asks for."""
