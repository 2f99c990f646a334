"""The stress below, along and around a notch."""
