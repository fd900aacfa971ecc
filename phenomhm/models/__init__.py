"""The model interface, the registry, and a folder for each model."""
