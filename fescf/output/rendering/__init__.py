"""Pictures of the scenes, drawn without a screen in a child process."""
