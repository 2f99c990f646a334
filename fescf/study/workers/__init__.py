"""Where their FE runs are made."""
